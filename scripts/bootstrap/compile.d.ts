export const BUNDLE: string;
export function bundleForPackage(): Promise<{ code: string; inputs: string[]; imported: string[] }>;
export function withInstalledManual(text: string): string;
