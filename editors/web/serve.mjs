// Serves the built site to this machine: node serve.mjs FOLDER PORT

import { context } from "esbuild";

const [servedir, port] = process.argv.slice(2);
const server = await (await context({})).serve({ servedir, host: "127.0.0.1", port: Number(port) });
console.log(`the playground is at http://127.0.0.1:${server.port}/`);
