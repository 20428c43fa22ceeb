// For `node --require`: kills the process before its first rename whose two paths match DIE_AT.
const fs = require("node:fs");

const [pattern, { renameSync }] = [new RegExp(process.env.DIE_AT), fs];
fs.renameSync = (from, to) => {
  if (pattern.test(`${from} ${to}`.replaceAll("\\", "/"))) process.kill(process.pid, "SIGKILL");
  renameSync(from, to);
};
