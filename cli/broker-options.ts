/** The flags that name a broker. `brokerOptionsOf` in protocol/broker.ts reads them. */
import { type Command, Option } from "commander";

export interface BrokerFlags {
  broker: string;
  ca?: string;
}

const LOGIN_HELP = `
The broker's login comes from SUMKEEP_MQTT_USERNAME and SUMKEEP_MQTT_PASSWORD.
Add _FILE to either name to read it from a file.`;

/** `fallback` says what happens without --broker; with none, the flag is required. */
export function addBrokerOptions(command: Command, fallback?: string): Command {
  // No parser here: commander would repeat a URL that it refuses, password and all.
  const broker = new Option(
    "--broker <url>",
    `mqtt://HOST:PORT or mqtts://HOST:PORT${fallback ? ` (default: ${fallback})` : ""}`,
  );
  return command
    .addOption(broker.makeOptionMandatory(!fallback))
    .option("--ca <file>", "the certificate authority of an mqtts:// broker, in PEM form")
    .addHelpText("after", LOGIN_HELP);
}
