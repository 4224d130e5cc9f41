/** The live page, the metrics and the health route. */
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { type AddressInfo, isIP } from "node:net";
import { InputError } from "../../scenario/input-error.ts";
import type { Gateway } from "../gateway.ts";
import { statusesOf } from "../status.ts";
import { type Switches, switchNamed } from "../switches.ts";
import { METRICS_TYPE, metricsOf } from "./metrics.ts";
import { PAGE_POLICY, pageOf } from "./page/page.ts";

export interface ListenAddress {
  host: string;
  port: number;
}

export interface Server {
  /** With switches, it ends in the token that works them. */
  url: string;
  close(): Promise<void>;
}

type Reply = [status: number, body: string, type?: string];

const LISTEN_CAUSES: Record<string, string> = {
  EADDRINUSE: "another program listens there. Choose another port",
  EACCES: "permission is denied. Choose a port above 1023",
  EADDRNOTAVAIL: "this machine has no such address",
};

/** A page elsewhere can point a name of its own at 127.0.0.1, and so pass for this origin. It cannot forge these. */
function isOwnName(host = ""): boolean {
  const name = host.replace(/:\d+$/, "").replace(/^\[|\]$/g, "");
  return name.toLowerCase() === "localhost" || isIP(name) > 0;
}

function holdsToken(request: IncomingMessage, token: string): boolean {
  const [given, wanted] = [request.headers.authorization ?? "", `Bearer ${token}`].map((text) =>
    Buffer.from(text),
  );
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}

function send(response: ServerResponse, [status, body, type = "text/plain; charset=utf-8"]: Reply): void {
  response.writeHead(status, {
    "Content-Type": type,
    "Cache-Control": "no-store",
    "Content-Security-Policy": PAGE_POLICY,
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
  });
  response.end(body);
}

export async function serve(gateway: Gateway, address: ListenAddress, switches?: Switches): Promise<Server> {
  const token = randomBytes(18).toString("base64url");
  let onLoopback = true;

  async function read(path: string): Promise<Reply> {
    if (path === "/") return [200, pageOf(statusesOf(gateway), switches), "text/html; charset=utf-8"];
    if (path === "/metrics") return [200, await metricsOf(statusesOf(gateway)), METRICS_TYPE];
    if (path !== "/health") return [404, "The routes are /, /metrics and /health.\n"];
    const { faults, verdict } = gateway;
    const health = { healthy: !faults.length, faults, ...verdict };
    return [faults.length ? 503 : 200, `${JSON.stringify(health)}\n`, "application/json"];
  }

  async function flip(request: IncomingMessage, path: string): Promise<Reply> {
    const { origin, host } = request.headers;
    if (origin !== undefined && origin !== `http://${host}`)
      return [403, "Other origins may change nothing.\n"];
    if (!holdsToken(request, token))
      return [403, "Open the address that sumkeep up printed, with its token.\n"];
    const work = switches && switchNamed(gateway.plan, switches, path);
    if (!work) return [404, "There is no such switch.\n"];
    await work();
    return [200, "Done.\n"];
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<Reply> {
    if (onLoopback && !isOwnName(request.headers.host)) return [421, "Use localhost or an IP address.\n"];
    const path = (request.url ?? "").split("?")[0];
    if (request.method === "GET" || request.method === "HEAD") return read(path);
    if (request.method === "POST" && switches) return flip(request, path);
    response.setHeader("Allow", "GET, HEAD");
    return [405, "This route changes nothing.\n"];
  }

  const server = createServer(async (request, response) => {
    send(
      response,
      await answer(request, response).catch((error: Error): Reply => [500, `${error.message}\n`]),
    );
  });
  try {
    await once(server.listen(address.port, address.host), "listening");
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(
      `--http: cannot listen on ${address.host}:${address.port}: ${LISTEN_CAUSES[code] ?? message}.`,
    );
  }
  const bound = server.address() as AddressInfo;
  onLoopback = /^(::ffff:)?127\.|^::1$/.test(bound.address);
  const host = bound.family === "IPv6" ? `[${bound.address}]` : bound.address;
  return {
    url: `http://${host}:${bound.port}/${switches ? `#${token}` : ""}`,
    close: async () => {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
