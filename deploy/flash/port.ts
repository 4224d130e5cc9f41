/** The bytes to and from a board: a serial port, or a TCP connection. */
import { once } from "node:events";
import { connect } from "node:net";
import type { Duplex } from "node:stream";
import { InputError } from "../../scenario/input-error.ts";

export interface Port {
  stream: Duplex;
  /** Sends what has been written, and lets go. */
  close(): void;
}

const CONNECT_MS = 10_000;

/** What is used of the optional package, which need not be there to build. */
type SerialPortClass = new (options: {
  path: string;
  baudRate: number;
}) => Duplex & { isOpen: boolean; drain(done: () => void): void; close(done: () => void): void };

async function serialPort(path: string, baudRate: number): Promise<Port> {
  let SerialPort: SerialPortClass;
  try {
    ({ SerialPort } = await import("serialport" as string));
  } catch {
    throw new InputError(
      `--port ${path}: the optional serialport add-on is missing, or does not load on this system. ` +
        "Install sumkeep with its optional dependencies, or use tcp://HOST:PORT.",
    );
  }
  const stream = new SerialPort({ path, baudRate });
  return {
    stream,
    close() {
      if (stream.isOpen) stream.drain(() => stream.close(() => {}));
    },
  };
}

function tcpPort(port: string): Port {
  const url = URL.canParse(port) ? new URL(port) : undefined;
  if (!url?.hostname) throw new InputError(`--port ${port}: write tcp://HOST:PORT.`);
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const stream = connect({ host, port: Number(url.port || 23), noDelay: true });
  return { stream, close: () => void stream.end(() => stream.destroy()) };
}

/** `name` is a serial port's path, or tcp://HOST:PORT. */
export async function openPort(name: string, baudRate: number): Promise<Port> {
  const isTcp = name.startsWith("tcp://");
  const port = isTcp ? tcpPort(name) : await serialPort(name, baudRate);
  try {
    await once(port.stream, isTcp ? "connect" : "open", { signal: AbortSignal.timeout(CONNECT_MS) });
    return port;
  } catch (error) {
    port.stream.destroy();
    const failure = error as Error;
    const cause = failure.name === "AbortError" ? "no answer" : failure.message.replace(/^Error: /, "");
    throw new InputError(
      `--port ${name}: cannot open it (${cause}). Check that the board is on and connected.`,
    );
  }
}
