"""The daemon of a trackside cabinet: SCI telegrams in, relays out."""
