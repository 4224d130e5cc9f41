import { once } from "node:events";
import { mkdtempSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterAll } from "vitest";
import { killEspruino, spawnEspruino } from "../../deploy/host/espruino-process.ts";
import { freePort } from "../support/live/mosquitto.ts";
import { testPage } from "../support/page.ts";

const boards = [];
const socketForBoards = createServer();

afterAll(async () => {
  socketForBoards.close();
  await Promise.all(boards.map(killEspruino));
});

testPage("docs/walkthrough.md", async (folder) => {
  // Each connection finds a new board plugged in, which goes on running afterwards.
  socketForBoards.on("connection", (socket) => {
    const board = spawnEspruino(process.env.ESPRUINO_BIN, mkdtempSync(join(folder, "board-")), []);
    boards.push(board);
    socket.on("error", () => {}).pipe(board.stdin, { end: false });
    board.stdout.on("data", (data) => socket.writable && socket.write(data));
  });
  await once(socketForBoards.listen(0, "127.0.0.1"), "listening");
  // The Linux build has no charger on its pins.
  writeFileSync(join(folder, "print.ts"), 'export const onSetpoint = (amps) => print("amps", amps);\n');
  return {
    BROKER_HOST: "127.0.0.1",
    BROKER_PORT: await freePort(),
    PAGE_PORT: await freePort(),
    BOARD: "linux",
    PORT: `tcp://127.0.0.1:${socketForBoards.address().port}`,
    CODE: "print.ts",
    SUMKEEP_MQTT_USERNAME: "operator",
    SUMKEEP_MQTT_PASSWORD: "only-for-this-test",
  };
});
