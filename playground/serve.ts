// Serves the built playground on loopback, at the port in PORT or else a free one from 8000 up.
import { context } from "esbuild";

const server = await context({});
const port = process.env.PORT ? Number(process.env.PORT) : undefined;
const served = await server.serve({ servedir: "dist", host: "127.0.0.1", port });
console.log(`The playground is at http://127.0.0.1:${served.port}/ until you press Ctrl-C.`);
