// esbuild is a process of its own, written in Go, and reads these when it starts. With a small heap it would
// otherwise spend a quarter of its time on collecting garbage. Near the limit it collects as often as it must.
process.env.GOGC ??= "400";
process.env.GOMEMLIMIT ??= "1GiB";

export { build, transform } from "esbuild";
