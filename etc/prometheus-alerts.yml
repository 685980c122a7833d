# Example alert rules for a line of cabinets, each scraped at its `fieldgate monitor`:
#
#   rule_files: [prometheus-alerts.yml]
#   scrape_configs:
#     - job_name: fieldgate
#       scrape_interval: 15s
#       static_configs: [{targets: ["192.0.2.11:9470", "192.0.2.12:9470"]}]
#
# The times are examples. An alert calls a maintainer; it protects no train.
groups:
  - name: fieldgate
    rules:
      - alert: CabinetUnreachable
        expr: up{job="fieldgate"} == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "The monitor at {{ $labels.instance }} does not answer"}

      - alert: DaemonDown
        expr: fieldgate_daemon_up == 0
        for: 30s
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.cabinet }}: the daemon is not running, or is hung"}

      - alert: DaemonRestarting
        expr: resets(fieldgate_daemon_uptime_seconds[15m]) > 2
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.cabinet }}: the daemon keeps restarting"}

      - alert: LinkDown
        expr: fieldgate_link_up == 0
        for: 30s
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.cabinet }}: link {{ $labels.link }} is down"}

      - alert: LinkOnOneChannel
        expr: fieldgate_link_lost_channels > 0
        for: 1m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.cabinet }}: link {{ $labels.link }} hangs on one channel"}

      - alert: LineCutOff
        expr: count(max by (cabinet) (fieldgate_link_up) == 0) > 1
        for: 30s
        labels: {severity: critical}
        annotations: {summary: "{{ $value }} cabinets have no link: look at the network or the interlocking"}

      - alert: ElementNotEstablished
        expr: fieldgate_element_established == 0 unless on (cabinet) fieldgate_link_up == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.cabinet }}: {{ $labels.element }} is not connected to the interlocking"}

      - alert: AlarmStanding
        expr: fieldgate_alarm_active{kind!="link"} == 1
        for: 30s
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.cabinet }}: {{ $labels.subject }} has a {{ $labels.kind }} alarm"}

      - alert: BlockHeld
        expr: fieldgate_block_open == 0
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.cabinet }}: block {{ $labels.block }} is held"}

      - alert: CabBusDown
        expr: fieldgate_cab_bus_up == 0
        for: 3m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.cabinet }}: {{ $labels.role }} has no peer on the cab bus"}

      - alert: ThrowFailed
        expr: increase(fieldgate_throws_failed_total[1h]) > 0
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.cabinet }}: a throw of {{ $labels.point }} failed in the last hour"}

      - alert: ThrowTimeCreeping
        expr: fieldgate_throw_creeping == 1
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.cabinet }}: {{ $labels.point }} {{ $labels.machine }} has become slow to {{ $labels.to }}"}

      - alert: RecorderDown
        expr: fieldgate_recorder_up == 0 or fieldgate_recorder_damaged_files > 0
        for: 1m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.cabinet }}: the recorder is in trouble; look at the disk"}

      - alert: RecordingHasGaps
        expr: increase(fieldgate_recorder_gaps_total[1h]) > 0 or increase(fieldgate_recorder_unknown_ends_total[1h]) > 0
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.cabinet }}: events were missed in the last hour"}
