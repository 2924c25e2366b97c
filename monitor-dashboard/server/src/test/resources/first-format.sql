INSERT INTO application (name, totals, activity) VALUES ('shop',
    '{"rejections":5,"pending":1,"ignored":0,"kinds":{"unhandled":{"count":5,"handled":1,"lost":1,"open":3}},
      "dropped":{"problems":0,"details":4,"watches":0,"logLines":0,"events":0}}',
    '{"unhandled":"60:29540774=2,29540775=3;1800:984692=5","stuck":""}');

INSERT INTO run (application, run_key, instance, last_heard, ended, totals)
SELECT name, '1', 'a', TIMESTAMP WITH TIME ZONE '2026-03-02 10:15:30+00', FALSE, totals FROM application;

INSERT INTO problem (id, application, fingerprint, kind, search_text, incidents, handled, lost, instances,
    first_incident, first_seen, last_seen, last_changed, status, status_changed, activity)
SELECT '37bc356fd2fdf8f1', 'shop', 'f', 'unhandled', 'f', 5, 1, 1, 1, 1, last_heard, last_heard, last_heard,
    'resolved', last_heard, '60:29540774=2,29540775=3;1800:984692=5' FROM run;

INSERT INTO sighting (run_id, problem_id, first_incident, incidents, handled, lost, earlier_incidents,
    earlier_handled, earlier_lost, last_seen)
SELECT id, '37bc356fd2fdf8f1', 1, 5, 1, 1, 0, 0, 0, last_heard FROM run;

INSERT INTO incident (problem_id, run_id, number, happened_at, closed, full_trace, body)
SELECT '37bc356fd2fdf8f1', id, 5, last_heard, FALSE, TRUE, '{"number":5,"state":"open"}' FROM run;
