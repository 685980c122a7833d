gateway/protocols/sci/pdi.py:
  - equivalent: >-
      The PDI always gives the news itself, and the gateway never compares two events.
    mutants: |
      Outgoing.news: ...
  - equivalent: >-
      A Reset PDI is no state, and all that is no state is urgent.
    mutants: |
      Pdi._send_for: self._send(subject, news_of(self._name, <<subject => None>>))
  - equivalent: It is used only in annotations.
    mutants: "PdiEvent: ..."
  - equivalent: Only the state "sending status" has a row for that trigger.
    mutants: |
      Pdi.receive: elif <<self.state is State.SENDING_STATUS => True>>:
  - words: The cause that the log gives for a closed connection or an ignored telegram.
    mutants: |
      Pdi.link_down: self._fire(Trigger.SCP_DOWN...the link is down...
      Pdi.receive: name = ...
      Pdi.receive: self._error(ErrorClass.PROTOCOL, ...
      Pdi._meaning: return ...XX>>"
      Pdi._meaning: why = ...
      Pdi._fire: cause: str = ...
      Pdi._fire: if <<after is State.VERSION_UNEQUAL => False>>:
      Pdi...: ...self._events.append(...Notice(...

gateway/protocols/sci/pdi_table.py:
  - words: The name of a state in the log.
    mutants: "State...: ...XX>>..."
  - equivalent: It is used only in annotations.
    mutants: |
      Table: ...
      _Row: ...
