export function mimeDatabase(): typeof import("mime-types");
export function picomatch(): typeof import("picomatch");
export function tinyglobby(): typeof import("tinyglobby");
export function yaml(): typeof import("js-yaml");
