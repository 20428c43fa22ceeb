export function runNpm(args: string[], cwd: string): boolean;
