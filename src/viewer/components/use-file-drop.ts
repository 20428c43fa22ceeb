import { useState } from "preact/hooks";

/** Props that let an element take a dropped file. It has `data-dropping` while one is held over it. */
export function useFileDrop(onFile: (file: File) => void) {
  const [isOver, setOver] = useState(false);
  return {
    "data-dropping": isOver ? "" : undefined,
    onDragOver(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(true);
    },
    onDragLeave(event: DragEvent): void {
      setOver((event.currentTarget as Node).contains(event.relatedTarget as Node | null));
    },
    onDrop(event: DragEvent): void {
      const file = event.dataTransfer?.files[0];
      setOver(false);
      if (!file) return;
      event.preventDefault();
      onFile(file);
    },
  };
}
