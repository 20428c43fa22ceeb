// The build of an ordinary app: routes that load late, on the packages that such apps use.
import path from "node:path";
import { CLI, ENTRY, pageWith, write } from "../scripts/testing/scratch.ts";
import { inTurn, node, scriptBytes, timeOf } from "./measure.ts";
import { installPeers, viteIn } from "./peers.ts";
import type { Row } from "./report.ts";

const PACKAGES = `
  @headlessui/react@2.2.10 @preact/signals@2.12.0 @tanstack/react-query@5.108.9 chart.js@4.6.3 date-fns@4.4.0
  htm@3.1.1 i18next@26.7.2 lucide-preact@1.74.0 preact@11.3.0 preact-iso@2.12.2 react-hook-form@7.94.0
  react-i18next@17.1.13 zod@4.6.7 preact-render-to-string@6.8.4 --legacy-peer-deps`
  .trim()
  .split(/\s+/);
const ALIAS = { react: "preact/compat", "react-dom": "preact/compat" };

const SOURCES = {
  "src/i18n.ts": `import i18next from "i18next";
    import { initReactI18next } from "react-i18next";
    void i18next.use(initReactI18next).init({ lng: "en", resources: { en: { translation: { user: "User" } } } });`,
  "src/filter.ts": `import { signal } from "@preact/signals";
    export const filter = signal("");`,
  "src/session.ts": `import { signal } from "@preact/signals";
    export const user = signal("");`,
  "src/api.ts": `import { useQuery } from "@tanstack/react-query";
    import { z } from "zod";
    export const order = z.object({ item: z.string().min(3), due: z.iso.date() });
    const queryFn = async () => order.array().parse(await (await fetch("/api/orders")).json());
    export const useOrders = () => useQuery({ queryKey: ["orders"], queryFn }).data ?? [];`,
  "src/nav.ts": `import { Menu, MenuButton, MenuItem, MenuItems } from "@headlessui/react";
    import { html } from "htm/preact";
    import { User } from "lucide-preact";
    import { useTranslation } from "react-i18next";
    import { user } from "./session.ts";
    export const Nav = () => html\`<\${Menu}>
      <\${MenuButton}><\${User} />\${useTranslation().t("user")}<//>
      <\${MenuItems}><\${MenuItem}><a href="list">\${user}</a><//><//>
    <//>\`;`,
  "src/login.ts": `import { html } from "htm/preact";
    import { user } from "./session.ts";
    export default () => html\`<input type="password" onChange=\${() => (user.value = "admin")} />\`;`,
  "src/list.ts": `import { format, parseISO } from "date-fns";
    import { html } from "htm/preact";
    import { filter } from "./filter.ts";
    import { useOrders } from "./api.ts";
    export default () => useOrders()
      .filter(({ item }) => item.includes(filter.value))
      .map(({ item, due }) => html\`<p>\${item} \${format(parseISO(due), "PPP")}</p>\`);`,
  "src/form.ts": `import { html } from "htm/preact";
    import { useForm } from "react-hook-form";
    import { order } from "./api.ts";
    export default function Form() {
      const { register, handleSubmit } = useForm();
      return html\`<form onSubmit=\${handleSubmit((values) => order.parse(values))}><input ...\${register("item")} /></form>\`;
    }`,
  "src/chart.ts": `import { BarController, BarElement, CategoryScale, Chart, LinearScale } from "chart.js";
    import { html } from "htm/preact";
    import { useOrders } from "./api.ts";
    Chart.register(BarController, BarElement, CategoryScale, LinearScale);
    export default function Totals() {
      const data = { labels: ["orders"], datasets: [{ data: [useOrders().length] }] };
      return html\`<canvas ref=\${(canvas) => void (canvas && new Chart(canvas, { type: "bar", data }))} />\`;
    }`,
  "src/main.ts": `import "./i18n.ts";
    import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
    import { html } from "htm/preact";
    import { render } from "preact";
    import { lazy, LocationProvider, Route, Router } from "preact-iso";
    import { Nav } from "./nav.ts";
    const routes = [
      { path: "/list", component: lazy(() => import("./list.ts")) },
      { path: "/form", component: lazy(() => import("./form.ts")) },
      { path: "/chart", component: lazy(() => import("./chart.ts")) },
      { default: true, component: lazy(() => import("./login.ts")) },
    ];
    render(html\`<\${QueryClientProvider} client=\${new QueryClient()}><\${LocationProvider}>
      <\${Nav} /><\${Router}>\${routes.map((route) => html\`<\${Route} ...\${route} />\`)}<//>
    <//><//>\`, document.body);`,
};

export default async function benchBusinessApp(): Promise<Row[]> {
  const root = write(installPeers(PACKAGES), {
    ...SOURCES,
    "package.json": { type: "module", bivy: { trim: true, alias: ALIAS } },
    "index.html": pageWith(ENTRY),
    "vite/index.html": pageWith('<script type="module">import "../src/main.ts";</script>'),
    "vite/vite.config.js": `export default ${JSON.stringify({ base: "./", resolve: { alias: ALIAS } })};`,
  });
  const vite = path.join(root, "vite");
  const [time, viteTime] = await inTurn(
    5,
    () => timeOf(() => node(root, CLI, "build")),
    () => timeOf(() => node(vite, viteIn(root), "build")),
  );
  const bytesIn = (folder: string): Promise<number> =>
    scriptBytes(path.join(folder, "dist"), `document.querySelector("[type=password]")`);
  return [
    { work: "a business app: build:prod", unit: "ms", bivy: time, peer: "vite build", theirs: viteTime },
    {
      work: "a business app's first page, scripts gzipped",
      unit: "B",
      bivy: await bytesIn(root),
      peer: "Vite's build",
      theirs: await bytesIn(vite),
      target: 1.1,
    },
  ];
}
