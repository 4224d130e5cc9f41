import { verifyLog } from "../../gateway/log/verify.ts";
import { counted } from "../../report/numbers.ts";
import { printJson, warn } from "../output.ts";
import { printVerdict } from "./watch.ts";

export async function verify(log: string, flags: { json?: boolean }): Promise<void> {
  const audit = await verifyLog(log);
  for (const warning of audit.warnings) warn(warning);
  if (flags.json) printJson(audit);
  else {
    printVerdict(process.stdout, audit);
    const rounds = audit.rounds ? `, and added up the shares of ${counted(audit.rounds, "round")}` : "";
    process.stdout.write(
      `Audited ${counted(audit.reports, "report")}${rounds}. ` +
        `At the end the fleet ${audit.settled ? "had" : "was not known to have"} settled.\n`,
    );
  }
  if (audit.verdict !== "kept") process.exitCode = 1;
}
