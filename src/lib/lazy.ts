import { h, type ComponentChildren, type ComponentType, type FunctionComponent } from "preact";
import { useEffect, useState } from "preact/hooks";

const sayFailed = ({ message }: Error): ComponentChildren =>
  h(
    "p",
    { role: "alert" },
    `A part of the page did not load (${message}). Check the connection, then reload.`,
  );

/**
 * A component whose code is fetched when it is first shown. It is empty until then, and when prerendered.
 *
 *     const Chart = lazy(async () => (await import("./chart.ts")).Chart);
 *
 * If the code does not arrive, it shows what `failed` returns, and the next showing tries again.
 */
export function lazy<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  failed = sayFailed,
): FunctionComponent<Props> {
  let loaded: ComponentType<Props> | undefined;

  return function Lazy(props) {
    const [outcome, setOutcome] = useState<{ error?: Error }>();
    useEffect(() => {
      load().then(
        (component) => {
          loaded = component;
          setOutcome({});
        },
        (error: Error) => setOutcome({ error }),
      );
    }, []);
    return loaded ? h(loaded, props) : outcome?.error && failed(outcome.error);
  };
}
