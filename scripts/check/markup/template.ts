// The shapes that a template takes on its way from text to a tree. Every `at` is an offset in the file.

/** A stretch of a template between expressions, with escapes resolved as htm receives it. */
export interface Chunk {
  /** Null if an escape is invalid, as in `C:\users`. */
  text: string | null;
  /** Where each character of `text` is written. */
  offsets: number[];
  /** The range in the file, with the backtick, `}` or `${` on either side. */
  start: number;
  end: number;
}

export interface Template {
  chunks: Chunk[];
  /** The source of each `${…}`. */
  expressions: string[];
}

export interface Text {
  kind: "text";
  text: string;
  offsets: number[];
  at: number;
}

/** A `${…}`, by its place in `Template.expressions`. */
export interface Hole {
  kind: "hole";
  index: number;
  at: number;
}

export type Attribute =
  // A value with no parts is `true`, as in `<input disabled />`.
  | { kind: "named"; name: string; parts: (Text | Hole)[]; at: number }
  | { kind: "spread"; hole: Hole; at: number };

export interface Tag {
  kind: "tag";
  /** Empty for `<>`. */
  name: string | Hole;
  attributes: Attribute[];
  children: Child[];
  isClosed: boolean;
  /** It has no `>` yet, as while it is typed. */
  isUnfinished?: boolean;
  at: number;
  /** Where its attributes end. */
  end: number;
}

export interface EndTag {
  kind: "end";
  /** Empty for `<//>` and `</>`. */
  name: string | Hole;
  at: number;
}

export type Child = Tag | Text | Hole;
export type Token = Child | EndTag;

export type Reporter = (at: number, what: string, remedy: string) => void;
