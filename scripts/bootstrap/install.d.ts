export const HOST_PROJECT: string;
export function installIfLeftOut(root: string, name: string, why?: string): void;
export function install(root: string, wanted: string[]): boolean;
