/** Who may log in to the broker, and a password for each that follows from the operator's. */
import { createHmac, pbkdf2Sync, randomBytes, scryptSync } from "node:crypto";
import type { Plan } from "../../plan/plan.ts";
import type { BrokerOptions } from "../../protocol/broker.ts";
import { fleetName } from "../../scenario/fleet-name.ts";
import { InputError } from "../../scenario/input-error.ts";

export interface Users {
  operator: string;
  /** May write the meter's topics, or in version 1 the plain total, and nothing else. */
  meter: string;
  /** May read everything, and write only what a gateway publishes. */
  gateway: string;
  /** May read what a gateway publishes. */
  homeAssistant: string;
  /** By index, since an id may hold what Mosquitto's files cannot. */
  boards: string[];
  /** Of the agents that have an output or a demand. */
  devices: (string | undefined)[];
}

export interface Login {
  username: string;
  password: string;
}

/** No role has a dash, so no two fleets have a user in common. */
export function isFleetsUser(name: string, user: string): boolean {
  return (
    user.startsWith(`${name}-`) &&
    /^((device)?\d+|meter|gateway|homeassistant)$/.test(user.slice(name.length + 1))
  );
}

/** The broker's own login is the operator's, unless that name is another's or cannot stand in Mosquitto's files. */
export function usersOf(plan: Plan, broker: BrokerOptions): Users {
  const name = fleetName(plan.scenario);
  const { agents } = plan.scenario;
  const given = broker.username ?? "";
  const usable = /^[^\s:\p{Cc}]+$/u.test(given) && !isFleetsUser(name, given);
  return {
    operator: usable ? given : `${name}-operator`,
    meter: `${name}-meter`,
    gateway: `${name}-gateway`,
    homeAssistant: `${name}-homeassistant`,
    boards: agents.map((_agent, index) => `${name}-${index}`),
    devices: agents.map(({ output, demand }, index) => (output ?? demand) && `${name}-device${index}`),
  };
}

/**
 * The same at every build, so `build` and `flash` agree and nothing need be kept. A board's password tells
 * nothing of another's, and the slow hash keeps it from being a quick test of guesses at the operator's.
 */
export function loginsOf(plan: Plan, broker: BrokerOptions): Map<string, Login> {
  const users = usersOf(plan, broker);
  if (!broker.password || broker.username !== users.operator) {
    throw new InputError(
      "--board-logins makes each board's password from the operator's. Set SUMKEEP_MQTT_PASSWORD, and set " +
        `SUMKEEP_MQTT_USERNAME to a name without spaces or colons, such as ${fleetName(plan.scenario)}-operator.`,
    );
  }
  const key = scryptSync(broker.password, `sumkeep logins 1 ${users.operator}`, 32);
  const devices = users.devices.flatMap((user) => user ?? []);
  const logins = [...users.boards, users.meter, users.gateway, users.homeAssistant, ...devices].map(
    (username) => ({
      username,
      password: createHmac("sha256", key).update(username).digest("hex").slice(0, 32),
    }),
  );
  return new Map(logins.map((login) => [login.username, login]));
}

/** A line of Mosquitto 2's password file: PBKDF2 with SHA-512, and a salt of 12 bytes. */
export function passwordLine({ username, password }: Login, iterations: number): string {
  const salt = randomBytes(12);
  const hash = pbkdf2Sync(password, salt, iterations, 64, "sha512");
  return `${username}:$7$${iterations}$${salt.toString("base64")}$${hash.toString("base64")}\n`;
}
