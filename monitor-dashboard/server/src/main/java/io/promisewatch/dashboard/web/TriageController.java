package io.promisewatch.dashboard.web;

import io.promisewatch.dashboard.history.ProblemTriage;
import io.promisewatch.dashboard.history.TriageStatus;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Resolves, ignores, reopens and deletes problems, one or many at a time. */
@RestController
@RequestMapping(path = "/api/problems", produces = MediaType.APPLICATION_JSON_VALUE)
class TriageController {

    private static final int MAX_IDS = 1000;
    private static final String STATUS_BODY =
            "the body must be {\"status\": \"resolved\"}, or \"ignored\" or \"unresolved\";"
                    + " \"inNextRelease\": true goes only with \"resolved\"";
    private static final String IDS_BODY = "the body must have \"ids\", a list of 1 to " + MAX_IDS + " problems' ids";

    private final ProblemTriage triage;

    record TriageRequest(
            @Nullable String status,
            @Nullable Boolean inNextRelease,
            @Nullable List<@Nullable String> ids) {}

    /** How many of the ids were known. */
    record TriageResult(int changed) {}

    TriageController(ProblemTriage triage) {
        this.triage = triage;
    }

    @PutMapping("/{id}/status")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void markOne(@PathVariable String id, @RequestBody TriageRequest body) {
        requireFound(mark(List.of(id), body));
    }

    @PutMapping("/status")
    TriageResult markMany(@RequestBody TriageRequest body) {
        return new TriageResult(mark(ids(body), body));
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void deleteOne(@PathVariable String id) {
        requireFound(triage.delete(List.of(id)));
    }

    @DeleteMapping
    TriageResult deleteMany(@RequestBody TriageRequest body) {
        return new TriageResult(triage.delete(ids(body)));
    }

    @ExceptionHandler(HttpMessageNotReadableException.class)
    ResponseEntity<ApiErrors.ErrorBody> unreadable(HttpServletRequest request) {
        return ResponseEntity.badRequest()
                .body(new ApiErrors.ErrorBody(request.getMethod().equals("DELETE") ? IDS_BODY : STATUS_BODY));
    }

    private int mark(List<String> ids, TriageRequest body) {
        boolean inNextRelease = Boolean.TRUE.equals(body.inNextRelease());
        TriageStatus status = Optional.ofNullable(body.status())
                .flatMap(TriageStatus::of)
                .filter(asked -> inNextRelease ? asked == TriageStatus.RESOLVED : asked != TriageStatus.REGRESSED)
                .orElseThrow(() -> QueryParameters.bad(STATUS_BODY));
        return triage.mark(ids, status, inNextRelease);
    }

    private static List<String> ids(TriageRequest body) {
        List<@Nullable String> ids = body.ids();
        if (ids == null || ids.isEmpty() || ids.size() > MAX_IDS) {
            throw QueryParameters.bad(IDS_BODY);
        }
        return ids.stream().map(String::valueOf).toList();
    }

    private static void requireFound(int found) {
        if (found == 0) {
            throw ApiErrors.unknownProblem();
        }
    }
}
