-- A recording as version 1 wrote it. Never edit this file: every later version must open it.
CREATE TABLE events (
    id INTEGER PRIMARY KEY, run TEXT NOT NULL, mono INTEGER NOT NULL, wall INTEGER NOT NULL,
    kind TEXT NOT NULL, subject TEXT NOT NULL, detail TEXT NOT NULL,
    next INTEGER NOT NULL  -- the number, in its run, of the feed's next event
);
CREATE INDEX events_by_wall ON events (wall);
CREATE TABLE subjects (name TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE levels (before INTEGER PRIMARY KEY, levels TEXT NOT NULL);
CREATE TABLE throws (
    id INTEGER PRIMARY KEY, last INTEGER NOT NULL, point TEXT NOT NULL, target TEXT NOT NULL,
    wall INTEGER NOT NULL, duration INTEGER, outcome TEXT NOT NULL, cause TEXT, times TEXT NOT NULL
);
CREATE INDEX throws_by_point ON throws (point);
CREATE INDEX throws_under_way ON throws (id) WHERE outcome = 'under way';
CREATE TABLE trends (
    point TEXT, machine TEXT, target TEXT, first TEXT NOT NULL, latest TEXT NOT NULL,
    PRIMARY KEY (point, machine, target)
) WITHOUT ROWID;
CREATE TABLE tallies (
    name TEXT, subject TEXT, count INTEGER NOT NULL, PRIMARY KEY (name, subject)
) WITHOUT ROWID;
PRAGMA application_id = 1718051188;
PRAGMA user_version = 1;
INSERT INTO levels VALUES (0, '{"coils":[],"contacts":[],"links":{},"alarms":[],"blind":false}');
INSERT INTO subjects VALUES ('W21');
INSERT INTO events VALUES
    (0, 'a', 0, 1772366400000000000, 'contact', 'W21', '{"name":"fNKR","channel":"plant/fNKR","level":true}', 1),
    (1, 'a', 1000000, 1772366400001000000, 'note', 'W21', '{"text":"1"}', 2);
INSERT INTO throws VALUES (0, 1, 'W21', 'reverse', 1772366400000000000, 3100000000, 'arrived', NULL, '{"frog":3000000000}');
INSERT INTO trends VALUES ('W21', 'frog', 'reverse', '[3000000000]', '[3000000000]');
INSERT INTO tallies VALUES ('throws', 'W21', 1);
