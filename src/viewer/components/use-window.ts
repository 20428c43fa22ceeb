import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

/** In pixels, as in styles/viewer/tree.css. */
const ROW_HEIGHT = 36;
const SHORT_LIST = 64;
/** Rows beyond each edge, for scrolling. */
const SPARE = 10;
/** Browsers cut off elements not much higher than this. */
const MOST_PIXELS = 15e6;

/**
 * Which rows of a scrolling list to render, and where. A short list is rendered whole, with no styles.
 * The row at `pinned` is always among them, so that scrolling never takes the focus out of the page.
 */
export function useWindow(list: RefObject<HTMLElement | null>, count: number, pinned: number) {
  const [scrolled, setScrolled] = useState(0);
  const [height, isShown] = useTallest(list);
  const isLong = count > SHORT_LIST;
  const size = isLong ? Math.ceil(height / ROW_HEIGHT) + 2 * SPARE : count;
  // A list that is too high scrolls by less than a row's height for each row.
  const step = Math.min(ROW_HEIGHT, MOST_PIXELS / count);
  const top = scrolled / step;
  const from = Math.max(0, Math.min(Math.floor(top) - SPARE, count - size));
  const to = Math.min(from + size, count);
  const indexes = Array.from({ length: to - from }, (_, offset) => from + offset);
  if (pinned < from) indexes.unshift(pinned);
  if (pinned >= to) indexes.push(pinned);

  const offsetOf = (index: number): number =>
    index < from || index >= to ? index * step : top * step + (index - top) * ROW_HEIGHT;

  return {
    indexes,
    /** False until the list has been laid out, and while it is folded away. */
    isShown,
    style: isLong ? { "--height": `${count * step}px` } : undefined,
    styleOf: (index: number) => (isLong ? { position: "absolute", top: `${offsetOf(index)}px` } : undefined),
    onScroll: (): void => setScrolled(list.current!.scrollTop),
    /** Scrolls the list, and never the page, until a row shows. */
    reveal(index: number): void {
      const element = list.current!;
      const offset = index * step - element.scrollTop;
      if (index >= 0 && (offset < 0 || offset > element.clientHeight - ROW_HEIGHT)) {
        element.scrollTop += offset - element.clientHeight / 3;
      }
    },
  };
}

/** The greatest height that an element has had, so that a filter which empties the list does not shrink its window; and whether it has one now. */
function useTallest(element: RefObject<HTMLElement | null>): [number, boolean] {
  const [tallest, setTallest] = useState(0);
  const [isShown, setShown] = useState(false);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      const { height } = entry!.contentRect;
      setTallest((before) => Math.max(before, height));
      setShown(height > 0);
    });
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return [tallest, isShown];
}
