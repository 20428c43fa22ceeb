/** Something in a text that will not do what its author expects. */
export interface Finding {
  offset: number;
  /** Takes the file and line, and says what is wrong there. */
  what(place: string): string;
  remedy: string;
}
