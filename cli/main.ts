#!/usr/bin/env node
export {};

await (["run", "plan"].includes(process.argv[2]) ? import("./entry/quick.ts") : import("./entry/all.ts"));
