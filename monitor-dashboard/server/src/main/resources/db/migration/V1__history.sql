-- One script for H2 and PostgreSQL. Flyway checks its checksum: change the schema in a new script.
--
-- Times are on the service's clock. Texts are cut to length before they are stored. There are no foreign keys, since
-- a write stores its sums last and H2 cannot defer a constraint; whatever deletes a row deletes what refers to it.
--
-- Two kinds of column hold structured text:
--   totals    JSON with the endpoint's rejections, pending, ignored, kinds and dropped.
--   activity  New incidents over time, as series such as 60:29540775=3,29540776=1 with ';' between them: the length
--             of a step in seconds, then step=count, where a step is the epoch second divided by that length.

-- Every write locks this one row first, so replicas take turns and cannot deadlock.
CREATE TABLE write_lock (
    id INTEGER PRIMARY KEY
);
INSERT INTO write_lock (id) VALUES (1);

-- totals is the sum over the application's runs. activity is a JSON object with the series of each kind.
CREATE TABLE application (
    name      VARCHAR PRIMARY KEY,
    trace_url VARCHAR,
    totals    VARCHAR NOT NULL,
    activity  VARCHAR NOT NULL
);

-- One process of an application, from its start to its end, with the cumulative totals that it last reported.
-- run_key is the endpoint's runId, and instance the base URL at which it first answered.
CREATE TABLE run (
    id          BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    application VARCHAR NOT NULL,
    run_key     VARCHAR NOT NULL,
    instance    VARCHAR NOT NULL,
    started_at  TIMESTAMP WITH TIME ZONE,
    last_heard  TIMESTAMP WITH TIME ZONE NOT NULL,
    ended       BOOLEAN NOT NULL,
    totals      VARCHAR NOT NULL,
    CONSTRAINT run_identity UNIQUE (run_key, application)
);
CREATE INDEX run_by_instance ON run (instance);

-- id is the first 8 bytes, in hex, of the SHA-256 of the fingerprint, a space and the application's name.
-- The counts are the sums over the problem's sightings. What is neither handled nor lost is open, unless its run has
-- ended: then it counts as lost. status is unresolved, regressed, resolved or ignored.
CREATE TABLE problem (
    id             VARCHAR PRIMARY KEY,
    application    VARCHAR NOT NULL,
    fingerprint    VARCHAR NOT NULL,
    kind           VARCHAR NOT NULL,
    source         VARCHAR,
    exception      VARCHAR,
    message        VARCHAR,
    site           VARCHAR,
    search_text    VARCHAR NOT NULL,
    incidents      BIGINT NOT NULL,
    handled        BIGINT NOT NULL,
    lost           BIGINT NOT NULL,
    instances      INTEGER NOT NULL,
    first_incident BIGINT NOT NULL,
    first_seen     TIMESTAMP WITH TIME ZONE NOT NULL,
    last_seen      TIMESTAMP WITH TIME ZONE NOT NULL,
    last_changed   TIMESTAMP WITH TIME ZONE NOT NULL,
    status         VARCHAR NOT NULL,
    status_changed TIMESTAMP WITH TIME ZONE,
    activity       VARCHAR NOT NULL
);
CREATE INDEX problem_by_application ON problem (application);

-- What one run has reported of one problem. A run that forgets a problem counts it from zero again under
-- a new first_incident; the earlier_ columns keep what it had counted until then.
CREATE TABLE sighting (
    run_id            BIGINT NOT NULL,
    problem_id        VARCHAR NOT NULL,
    first_incident    BIGINT NOT NULL,
    incidents         BIGINT NOT NULL,
    handled           BIGINT NOT NULL,
    lost              BIGINT NOT NULL,
    earlier_incidents BIGINT NOT NULL,
    earlier_handled   BIGINT NOT NULL,
    earlier_lost      BIGINT NOT NULL,
    last_seen         TIMESTAMP WITH TIME ZONE NOT NULL,
    PRIMARY KEY (run_id, problem_id)
);
CREATE INDEX sighting_by_problem ON sighting (problem_id);

-- A few recent incidents of each problem; body is the endpoint's JSON.
CREATE TABLE incident (
    problem_id  VARCHAR NOT NULL,
    run_id      BIGINT NOT NULL,
    number      BIGINT NOT NULL,
    happened_at TIMESTAMP WITH TIME ZONE NOT NULL,
    closed      BOOLEAN NOT NULL,
    full_trace  BOOLEAN NOT NULL,
    body        VARCHAR NOT NULL,
    PRIMARY KEY (problem_id, run_id, number)
);
CREATE INDEX incident_by_run ON incident (run_id);
