-- Every new column may be null or has a default, so that a replica of the first release can go on writing during an
-- upgrade. H2 cannot undo a half-run script, so each statement can be run again.
--
-- On PostgreSQL a write now shares write_lock, and takes an advisory lock on its application's name.
-- activity has a third series, in days. A sighting's earlier_ counts are negative where its problem was deleted.

-- former_id is a fingerprint. A release is a version, a commit or both, as the page shows it.
-- until_next_release marks a resolved problem that the releases known at status_changed do not regress.
ALTER TABLE problem ADD COLUMN IF NOT EXISTS dropped_at VARCHAR;
ALTER TABLE problem ADD COLUMN IF NOT EXISTS former_id VARCHAR;
ALTER TABLE problem ADD COLUMN IF NOT EXISTS future_type VARCHAR;
ALTER TABLE problem ADD COLUMN IF NOT EXISTS first_release VARCHAR;
ALTER TABLE problem ADD COLUMN IF NOT EXISTS last_release VARCHAR;
ALTER TABLE problem ADD COLUMN IF NOT EXISTS until_next_release BOOLEAN DEFAULT FALSE NOT NULL;

ALTER TABLE application ADD COLUMN IF NOT EXISTS source_url VARCHAR;

-- A run that only pushes has push:// and its host's name as its instance. facts is JSON: what the run last said of
-- its version, commit, agent and push interval. first_heard is null for a run that the first release stored.
ALTER TABLE run ADD COLUMN IF NOT EXISTS first_heard TIMESTAMP WITH TIME ZONE;
ALTER TABLE run ADD COLUMN IF NOT EXISTS release_name VARCHAR;
ALTER TABLE run ADD COLUMN IF NOT EXISTS facts VARCHAR;
CREATE INDEX IF NOT EXISTS run_by_application ON run (application);

-- What is still to be told, written in the transaction that found it. event is new or regressed.
CREATE TABLE IF NOT EXISTS notification (
    id         BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    channel    VARCHAR NOT NULL,
    problem_id VARCHAR NOT NULL,
    event      VARCHAR NOT NULL,
    created_at TIMESTAMP WITH TIME ZONE NOT NULL,
    CONSTRAINT notification_once UNIQUE (channel, problem_id)
);

-- A replica claims a channel by moving not_before. streak counts messages in close succession, and failures the
-- attempts that failed in a row; both lengthen the pause.
CREATE TABLE IF NOT EXISTS notification_channel (
    name       VARCHAR PRIMARY KEY,
    not_before TIMESTAMP WITH TIME ZONE NOT NULL,
    streak     INTEGER NOT NULL,
    failures   INTEGER NOT NULL
);
DELETE FROM notification_channel;
INSERT INTO notification_channel (name, not_before, streak, failures) VALUES
    ('webhook', TIMESTAMP WITH TIME ZONE '1970-01-01 00:00:00+00', 0, 0),
    ('mail', TIMESTAMP WITH TIME ZONE '1970-01-01 00:00:00+00', 0, 0);

-- The running replicas. instances is JSON: the URLs that each knows, with its last poll of them.
CREATE TABLE IF NOT EXISTS replica (
    id         VARCHAR PRIMARY KEY,
    expires_at TIMESTAMP WITH TIME ZONE NOT NULL,
    instances  VARCHAR NOT NULL
);

-- Always empty outside of the transaction that tests whether the database can write again.
CREATE TABLE IF NOT EXISTS write_probe (
    filler VARCHAR NOT NULL
);
