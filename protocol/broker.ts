/** How host programs reach a broker. No message made here holds a password. */
import { readFileSync } from "node:fs";
import type { Socket } from "node:net";
import type { IClientOptions, MqttClient } from "mqtt";
import { InputError } from "../scenario/input-error.ts";

export interface BrokerOptions {
  /** mqtt://HOST:PORT or mqtts://HOST:PORT. It holds no login, and so may be printed. */
  url: string;
  username?: string;
  password?: string;
  /** The certificate authority that must have signed an mqtts:// broker's certificate. */
  caFile?: string;
}

const DEFAULT_PORTS: Record<string, number> = { "mqtt:": 1883, "mqtts:": 8883 };
const CONNECT_TIMEOUT_MS = 10_000;

function readText(path: string, source: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    throw new InputError(`${source}: cannot read ${path} (${(error as NodeJS.ErrnoException).code}).`);
  }
}

/** The value of an environment variable, or the text of the file that NAME_FILE names. */
export function secretOf(name: string, env: NodeJS.ProcessEnv = process.env): string | undefined {
  const file = env[`${name}_FILE`];
  if (!file) return env[name] || undefined;
  if (env[name]) throw new InputError(`Both ${name} and ${name}_FILE are set. Set only one.`);
  return readText(file, `${name}_FILE`).replace(/\r?\n$/, "");
}

/** A URL that cannot be understood is not repeated, since a password could be anywhere in it. */
function parseUrl(text: string): { url: string; username: string; password: string } {
  try {
    const url = new URL(text.includes("://") ? text : `mqtt://${text}`);
    const bare = ["", "/"].includes(url.pathname + url.search + url.hash);
    if (bare && url.hostname && url.port !== "0" && url.protocol in DEFAULT_PORTS) {
      return {
        url: `${url.protocol}//${url.hostname}:${url.port || DEFAULT_PORTS[url.protocol]}`,
        username: decodeURIComponent(url.username),
        password: decodeURIComponent(url.password),
      };
    }
  } catch {
    // Refused below.
  }
  throw new InputError(
    "--broker: write mqtt://HOST:PORT or mqtts://HOST:PORT. " +
      "Give a login in SUMKEEP_MQTT_USERNAME and SUMKEEP_MQTT_PASSWORD.",
  );
}

/** A login in the URL takes the place of the environment's. */
export function brokerOptionsOf(
  flags: { broker: string; ca?: string },
  env: NodeJS.ProcessEnv = process.env,
): BrokerOptions {
  const typed = parseUrl(flags.broker);
  const username = typed.username || secretOf("SUMKEEP_MQTT_USERNAME", env);
  const password = typed.password || secretOf("SUMKEEP_MQTT_PASSWORD", env);
  if (password !== undefined && username === undefined) {
    throw new InputError("MQTT takes no password without a user name. Set SUMKEEP_MQTT_USERNAME.");
  }
  if (flags.ca !== undefined) {
    if (!typed.url.startsWith("mqtts:"))
      throw new InputError(`--ca needs an mqtts:// broker, not ${typed.url}.`);
    if (!readText(flags.ca, "--ca").includes("-----BEGIN CERTIFICATE-----")) {
      throw new InputError(`--ca: ${flags.ca} holds no certificate. Give one in PEM form.`);
    }
  }
  return { url: typed.url, username, password, caFile: flags.ca };
}

export function addressOf(options: BrokerOptions): { host: string; port: number; secure: boolean } {
  const url = new URL(options.url);
  return {
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port: Number(url.port) || DEFAULT_PORTS[url.protocol],
    secure: url.protocol === "mqtts:",
  };
}

const LOGIN_ADVICE = "Check SUMKEEP_MQTT_USERNAME and SUMKEEP_MQTT_PASSWORD.";
const UNKNOWN_HOST = "its host name is not known. Check the spelling.";

/** By CONNACK return code (MQTT 3.1.1, section 3.2.2.3), or by the system's error code. */
const CAUSES: Record<string, string> = {
  1: "it does not speak MQTT 3.1.1.",
  2: "it refused the client id.",
  3: "it says that it is unavailable.",
  4: `it refused the user name or password. ${LOGIN_ADVICE}`,
  5: `it says that this client is not authorized. ${LOGIN_ADVICE}`,
  ECONNREFUSED: "nothing listens there. Start the broker, or check the port.",
  ECONNRESET: "it closed the connection. Check whether that port takes mqtt:// or mqtts://.",
  ENOTFOUND: UNKNOWN_HOST,
  EAI_AGAIN: UNKNOWN_HOST,
};

function codeOf(error: Error): string {
  return String((error as NodeJS.ErrnoException).code ?? "");
}

/** Whether the fault lies in the login or the certificate, which waiting will not mend. */
export function isRefusal(error: Error): boolean {
  return /^[1245]$|CERT|SIGNATURE/.test(codeOf(error));
}

export function explainBrokerError(options: BrokerOptions, error: Error): string {
  const cause = /CERT|SIGNATURE/.test(codeOf(error))
    ? `its certificate is not trusted (${error.message}). Name its authority with --ca.`
    : (CAUSES[codeOf(error)] ?? `${error.message || codeOf(error)}.`);
  return `Cannot use the broker at ${options.url}: ${cause}`;
}

/** A client that keeps trying to connect. What is published while it is not connected is dropped. */
export async function openBroker(
  options: BrokerOptions,
  clientOptions: IClientOptions = {},
): Promise<MqttClient> {
  const { connect } = await import("mqtt");
  const { host, port, secure } = addressOf(options);
  const client = connect({
    protocol: secure ? "mqtts" : "mqtt",
    host,
    port,
    username: options.username,
    password: options.password,
    ca: options.caFile === undefined ? undefined : readText(options.caFile, "--ca"),
    protocolVersion: 4,
    clean: true,
    queueQoSZero: false,
    reconnectOnConnackError: true,
    connectTimeout: CONNECT_TIMEOUT_MS,
    ...clientOptions,
  });
  // An error without a listener would end the process, though the client recovers by reconnecting.
  client.on("error", () => {});
  // Frames are a few bytes, and each round waits for them.
  client.on("connect", () => (client.stream as Socket).setNoDelay(true));
  return client;
}

/** A connected client, which reconnects by itself from then on. Throws if the first attempt fails. */
export async function connectBroker(
  options: BrokerOptions,
  clientOptions: IClientOptions = {},
): Promise<MqttClient> {
  const client = await openBroker(options, clientOptions);
  const failure = await new Promise<Error | undefined>((resolve) => {
    client.once("connect", () => resolve(undefined));
    client.once("error", resolve);
    client.once("close", () => resolve(Object.assign(new Error(), { code: "ECONNRESET" })));
  });
  if (!failure) return client;
  client.end(true);
  throw new InputError(explainBrokerError(options, failure));
}
