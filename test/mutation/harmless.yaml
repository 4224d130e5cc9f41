# Mutants that change nothing: by file, under the reason. A line excuses one mutant.

firmware/ledger/record.ts:
  Slot 1 is read only if slot 0 is damaged, and then they differ:
    - "1 - slot → 1 + slot"
firmware/ledger/membership.ts:
  A release names every link of its board, so the search always ends before the fact does:
    - "at < fact.length → true"
    - "at < fact.length → at <= fact.length"
firmware/ledger/payments.ts:
  TOTAL is 0:
    - "link.at + TOTAL → link.at - TOTAL"
firmware/ledger/setpoint.ts:
  The least of the last 0 ms is the present value. The test only lets a build drop the code:
    - "settings.followMs → true"
gateway/audit/claims.ts:
  Each pair still has a key of its own:
    - "taker.index * plan.agents.length + giver.index → taker.index * plan.agents.length - giver.index"
    - "taker.index * plan.agents.length → taker.index / plan.agents.length"
gateway/audit/auditor.ts:
  A function without a body returns undefined too:
    - "{ return undefined; } → {}"
  A live board has been heard. The test is for the types:
    - "heardMs !== undefined → true"
  That is no report either:
    - '[] → ["Stryker was here"]'
gateway/audit/draw.ts:
  Without a quickest report, the test before this one has failed:
    - "quickest?.atMs → quickest.atMs"
gateway/audit/fleet-auditor.ts:
  A board's first report replaces whatever is not a Draw of its life:
    - '[] → ["Stryker was here"]'
  Nothing reads the past unless devices are slow. The test only saves work:
    - "this.followMs → true"
protocol/fleet-facts.ts:
  Only a silent board can be a bridge. The test only saves work:
    - "heard.length < others.length → true"
    - "heard.length < others.length → heard.length <= others.length"

firmware/v1/ledger/changes.ts:
  It is true on the host. It only lets a board's build drop the code:
    - "WITH_MEMBERSHIP → true"
    - "WITH_MEMBERSHIP → true"
  TOTAL is 0:
    - "link.at + TOTAL → link.at - TOTAL"
firmware/v1/ledger/fleet-config.ts:
  The cell past the end is undefined, which is no index:
    - "at < terms.length → at <= terms.length"
firmware/v1/ledger/ledger.ts:
  An equal setpoint has returned already:
    - "units < (agent.setpointUnits as number) → units <= (agent.setpointUnits as number)"
  TOTAL is 0:
    - "link.at + TOTAL → link.at - TOTAL"
  The first link comes again, when it is owed nothing or nothing is left:
    - "at < agent.links.length → at <= agent.links.length"
firmware/v1/ledger/keeper.ts:
  It is true on the host. It only lets a board's build drop the code:
    - "WITH_MEMBERSHIP → true"
firmware/v1/ledger/recovery.ts:
  It is true on the host. It only lets a board's build drop the code:
    - "WITH_MEMBERSHIP → true"
protocol/v1/audit.ts:
  Each comparison with undefined is false, so no breach follows. The test is for the types:
    - "setpointUnits === undefined → false"
  The test before it has shown that there is a report:
    - "reports[i]?.terms → reports[i].terms"
gateway/audit/v1/auditor.ts:
  A live board has a report:
    - "report?.serial → report.serial"
