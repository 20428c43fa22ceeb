import { keyOf, normalized } from "./plan.ts";

/** Names a file's text, whatever its line ends. */
export const contentKey = (text: string): string => keyOf(normalized(text), false);
