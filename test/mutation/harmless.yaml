# Mutants that no test can kill, or that change nothing which is promised: by file, under the reason.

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
