"""The `RPi.GPIO` module in memory, at its least helpful: what is not driven off goes on."""


class GPIO:
    BCM, OUT, IN = 11, 0, 1
    PUD_OFF, PUD_DOWN, PUD_UP = 20, 21, 22
    RISING, FALLING, BOTH = 31, 32, 33
    SERIAL, SPI, I2C, HARD_PWM, UNKNOWN = 40, 41, 42, 43, -1

    def __init__(self):
        self.working = True
        self.mode = None
        self.history = []  # (pin, electrical level) for every level that an output takes
        self.applied = {}
        self.pulls = {}
        self.directions = {}

    def setwarnings(self, on):
        pass

    def setmode(self, mode):
        self.mode = mode

    def setup(self, pin, direction, pull_up_down=PUD_OFF, initial=None):
        self.check()
        self.directions[pin], self.pulls[pin] = direction, pull_up_down
        if direction == self.OUT:
            self.history += self.any_level(pin) if initial is None else [(pin, bool(initial))]

    def output(self, pin, level):
        self.check()
        assert self.directions[pin] == self.OUT
        self.history.append((pin, bool(level)))

    def input(self, pin):
        self.check()
        return int(self.applied.get(pin, self.pulls[pin] == self.PUD_UP))

    def cleanup(self, pin=None):
        for each in list(self.directions) if pin is None else [pin]:
            if self.directions.pop(each) == self.OUT:
                self.history += self.any_level(each)

    def any_level(self, pin):
        return [(pin, False), (pin, True)]

    def check(self):
        assert self.mode == self.BCM
        if not self.working:
            raise RuntimeError("no access to the pins")
