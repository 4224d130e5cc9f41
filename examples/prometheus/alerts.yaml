# Alerts on a gateway's /metrics. List this file under rule_files, and scrape the gateway as the job "sumkeep".
groups:
  - name: sumkeep
    rules:
      - alert: SumkeepBroken
        expr: sumkeep_verdict{verdict="broken"} == 1
        labels: { severity: critical }
        annotations:
          summary: The audit shows a promise broken. The gateway's page says which.

      # A lower total or reading takes a moment to follow, and an old sum says nothing of now.
      - alert: SumkeepOverTotal
        expr: |
          sumkeep_setpoints_amount > sumkeep_total_amount
            and sumkeep_setpoints_age_seconds < 10
            and ignoring (resource) sumkeep_never_over_promised == 1
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: The setpoints add up to {{ $value }}, which is over the total.

      - alert: SumkeepTotalNotInForce
        expr: sumkeep_total_in_force == 0 and sumkeep_total_amount
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: A lowered total is not in force yet. The gateway's page says what it waits for.

      - alert: SumkeepBoardSilent
        expr: sumkeep_agent_up == 0 and sumkeep_agent_member == 1
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: The board {{ $labels.agent }} is silent. Its share stays reserved.

      - alert: SumkeepMeterSilent
        expr: sumkeep_meter_up == 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: The meter is silent, so the total is its fallback.

      - alert: SumkeepUnchecked
        expr: sumkeep_verdict{verdict="unknown"} == 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The promises cannot be checked. The gateway's page says why.

      - alert: SumkeepGatewayDown
        expr: up{job="sumkeep"} == 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: The gateway does not answer, so nothing is checked. The fleet goes on without it.
