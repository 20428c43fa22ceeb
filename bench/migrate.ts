// bivy migrate on an app of 500 modules. It lists Bivy already, so nothing is installed.
import { CLI, emptyFolder, pageWith, write } from "../scripts/testing/scratch.ts";
import { inTurn, node, timeOf } from "./measure.ts";
import type { Row } from "./report.ts";

const COUNT = 500;

const component = (at: number): string => `import { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { title } from "@/about.json";
import logo from "../logo.svg";
${[1, 2].map((step) => `import { Part as Child${step}, Props as Props${step} } from "./${Math.min(2 * at + step, COUNT - 1)}";`).join("\n")}

export interface Props { children?: ComponentChildren }
${Array.from({ length: 30 }, (_, line) => `export const sum${line} = (values: number[]): number => values.reduce((a, b) => a + b, ${line});`).join("\n")}

export function Part(props: Props1 & Props2) {
  const [count, setCount] = useState(0);
  return <p title={title} onClick={() => setCount(count + 1)}><img src={logo} />{import.meta.env.VITE_API}<Child1 {...props} /><Child2 /></p>;
}
`;

export default async function benchMigrate(): Promise<Row[]> {
  const files = {
    "package.json": { devDependencies: { bivy: "*", preact: "*" } },
    "vite.config.js": 'export default { resolve: { alias: { "@": "/src" } } };',
    "index.html": pageWith('<script type="module" src="/src/parts/0.tsx"></script>'),
    "src/about.json": { title: "App" },
    "src/logo.svg": "",
    ...Object.fromEntries(Array.from({ length: COUNT }, (_, at) => [`src/parts/${at}.tsx`, component(at)])),
  };
  const [bivy] = await inTurn(3, () => {
    const root = write(emptyFolder(), files);
    return timeOf(() => node(root, CLI, "migrate"));
  });
  return [{ work: `migrate, ${COUNT} modules`, unit: "ms", bivy, limit: 10_000 }];
}
