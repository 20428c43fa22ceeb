export function otherInstallerOf(root: string): string | undefined;
export function otherManagerOf(root: string): string | undefined;
export function runNpm(args: string[], cwd: string, options?: { isQuiet?: boolean }): boolean;

/** Undefined if the file is missing or damaged. */
export function readJson<T>(root: string, file: string): T | undefined;
