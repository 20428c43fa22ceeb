export function instantiate(base64: string, imports: WebAssembly.Imports): WebAssembly.Exports {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports;
}
