// oxlint-disable -- TypeScript has written this. See scripts/starter/pack/lib-types.test.ts.
export interface HeldEvent {
  event: Event;
  path: EventTarget[];
  /** What a field held at the time. */
  value?: string;
}
/** Keeps an event from the page, and from having its usual effect, until `replay`. */
export declare function hold(event: Event, held: HeldEvent[]): void;
export declare function replay(held: HeldEvent[]): Promise<void>;
