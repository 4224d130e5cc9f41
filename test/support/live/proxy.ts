import { once } from "node:events";
import { connect, createServer } from "node:net";

/** A loopback relay to a loopback port, whose connections can be cut, or frozen without being closed. */
export async function startProxy(targetPort) {
  const pairs = new Set();
  const proxy = {
    connections: 0,
    cut() {
      for (const pair of pairs) for (const socket of pair) socket.destroy();
    },
    freeze() {
      for (const pair of pairs) for (const socket of pair) socket.unpipe().pause();
    },
    stop() {
      proxy.cut();
      server.close();
    },
  };
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ port: targetPort, host: "127.0.0.1", noDelay: true });
    const pair = [near, far];
    pairs.add(pair);
    proxy.connections++;
    near.pipe(far).pipe(near);
    for (const socket of pair) socket.on("error", () => {});
    near.on("close", () => {
      pairs.delete(pair);
      far.destroy();
    });
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return Object.assign(proxy, { url: `mqtt://127.0.0.1:${server.address().port}` });
}
