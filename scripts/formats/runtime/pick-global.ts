/** "Chart.js", "chart-js" and "Chart" are all "chart". */
export function simplify(name: string): string {
  return name
    .toLowerCase()
    .replace(/^@.*\/|[^a-z\d]/g, "")
    .replace(/(.)js$/, "$1");
}

/** Of a script's globals, the one most like the name of its file or package. With no likeness, the last. */
export function pickGlobal(names: string[], hints: string[], mustBeSure = false): string | undefined {
  const simple = hints.map(simplify).filter(Boolean);
  const likeness = (name: string): number => {
    const word = simplify(name);
    if (simple.includes(word)) return /^[A-Z]/.test(name) ? 101 : 100;
    return word.length > 2 && simple.some((hint) => hint.includes(word) || word.includes(hint))
      ? Math.min(word.length, 99)
      : 0;
  };
  const best = [...names].sort((a, b) => likeness(a) - likeness(b)).pop();
  return mustBeSure && names.length > 1 && likeness(best!) === 0 ? undefined : best;
}
