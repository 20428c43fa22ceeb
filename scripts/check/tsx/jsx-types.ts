// The JSX namespace of rewritten templates: Preact's, with elements that also take what works in markup.
// The checker hands this text to TypeScript.
/* oxlint-disable typescript/no-explicit-any -- `unknown` would be a false alarm wherever `any` is used here. */
import type { AriaRole, ComponentType, HTMLAttributes, JSX as Preact, Ref, Signalish } from "preact";

type Elements = Preact.IntrinsicElements;
type CustomName = `${string}-${string}`;
type Handler = `on${string}`;

type IsUnion<Type, Whole = Type> = Type extends unknown ? ([Whole] extends [Type] ? false : true) : never;

type NodeOf<Declared> = Declared extends { ref?: Ref<infer Node> } ? Node : HTMLElement;

/** What works in markup besides the declared type: `rows="3"`, `checked="checked"`, `class=${on && "a"}`. */
type AlsoWorks<Name, Value, Declared> = [Value] extends [never]
  ? never
  : Name extends "children"
    ? unknown
    : Name extends "class" | "style" | Handler
      ? false | null | undefined
      : | null
        | undefined
        | (number extends Value ? `${number}` : never)
        | (true extends Value
            ? "true" | Exclude<Lowercase<Name & string>, CustomName> | Off<Name, Declared>
            : never)
        | (string extends Value ? never : "" extends Value ? true : never)
        | (Name extends "role" ? Signalish<AriaRole> : never);

/** Where the node has a property of that name, Preact sets it, and "" turns it off. */
type Off<Name, Declared> = Name extends keyof NodeOf<Declared> ? "" : never;

/** With the names as a parameter, a union does not stay one, and each name still leads an editor to its declaration. */
type AsMarkup<Declared, Names extends keyof Declared = keyof Declared> = {
  [Name in Names]?: Declared[Name] | AlsoWorks<Name, Declared[Name], Declared>;
};

type NamesIn<Union> = Union extends unknown ? keyof Union : never;
type ValueIn<Union, Name> = Union extends unknown ? Union[Name & keyof Union] : never;

/** Preact declares some elements as unions, by ARIA role. Merged, they accept `list=${maybeUndefined}`. */
type MergedRoles<Union> = AsMarkup<Union> & {
  [Name in Exclude<NamesIn<Union>, keyof Union>]?: ValueIn<Union, Name> | null | undefined;
};

/** `onclick` works too. Working out such names takes long, so only a tag that has one pays for it. */
type InAnyCase<Attributes> = Attributes & {
  [Name in keyof Attributes as Exclude<Lowercase<Name & string>, Name>]?: Attributes[Name];
};

/** A custom element, or a tag chosen at run time, takes any attribute. `onSelected` is a handler for certain. */
type AnyElement = InAnyCase<AsMarkup<HTMLAttributes<any>>> & {
  [name: string]: unknown;
  [handler: `on${Capitalize<string>}`]: ((event: any) => void) | false | null | undefined;
};

type KnownElements = {
  [Tag in keyof Elements]: Tag extends CustomName
    ? Elements[Tag] & { key?: unknown; children?: unknown }
    : NamesIn<Elements[Tag]> extends keyof Elements[Tag]
      ? AsMarkup<Elements[Tag]>
      : MergedRoles<Elements[Tag]>;
};

type Takes<Props> = (props: Props) => Preact.Element;

declare global {
  namespace __htm {
    namespace JSX {
      type Element = Preact.Element;
      type ElementType = string | ComponentType<any>;
      type ElementClass = Preact.ElementClass;
      type ElementAttributesProperty = Preact.ElementAttributesProperty;
      type ElementChildrenAttribute = Preact.ElementChildrenAttribute;
      type IntrinsicAttributes = Preact.IntrinsicAttributes;
      type LibraryManagedAttributes<Component, Props> = Preact.LibraryManagedAttributes<Component, Props>;
      type IntrinsicElements = KnownElements & { [tag: CustomName]: AnyElement };
    }

    const anything: any;

    /** For names in lower case, and for a file with JSX of its own, which keeps its own namespace. */
    const elements: { [Tag in keyof KnownElements]: Takes<InAnyCase<KnownElements[Tag]>> } & {
      custom: Takes<AnyElement>;
    };

    /** Names for tags that are expressions. `fill` gives one its type. */
    const slots: Record<string, unknown>;
    function fill<Tag>(
      slot: unknown,
      untyped: Tag & (0 extends 1 & Tag ? unknown : never),
    ): asserts slot is any;
    function fill<Tag extends keyof Elements>(
      slot: unknown,
      oneName: Tag & (true extends IsUnion<Tag> ? never : unknown),
    ): asserts slot is Takes<InAnyCase<KnownElements[Tag]>>;
    function fill(slot: unknown, anyName: string): asserts slot is Takes<AnyElement>;
    function fill<Tag extends Function>(slot: unknown, component: Tag): asserts slot is Tag;
    function fill<Tag extends string | Function>(
      slot: unknown,
      either: Tag,
    ): asserts slot is Takes<AnyElement> | Exclude<Tag, string>;
    function fill<Tag>(slot: unknown, neither: Tag): asserts slot is Tag;

    /** A ref to any type that can hold the node will do, such as `HTMLElement` for a `<div>`. */
    function ref<Held>(
      wide: { current: Held } & (HTMLElement extends Held
        ? unknown
        : SVGElement extends Held
          ? unknown
          : never),
    ): (node: Held | null) => void;
    function ref<Given>(ref: Given): Given;

    /** `const shared = { type: "button" }` has the type `{ type: string }`, and is still fine to spread. */
    function spread<Given>(attributes: Given): {
      [Name in keyof Given]: Name extends Handler
        ? Given[Name]
        : string extends Given[Name]
          ? any
          : Given[Name];
    };
  }
}
