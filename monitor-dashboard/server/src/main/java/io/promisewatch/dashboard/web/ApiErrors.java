package io.promisewatch.dashboard.web;

import io.promisewatch.dashboard.database.DatabaseDownException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.transaction.TransactionException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.server.ResponseStatusException;

/** Gives every failure of the API the form {@code {"error": "<the reason>"}}. */
@RestControllerAdvice(assignableTypes = {ApiController.class, TriageController.class, PushController.class})
class ApiErrors {

    private static final Logger log = LoggerFactory.getLogger(ApiErrors.class);

    record ErrorBody(String error) {}

    /** The second field lets the page tell this from a proxy's 503. */
    record DatabaseErrorBody(String error, String database) {}

    static ResponseStatusException unknownProblem() {
        return new ResponseStatusException(HttpStatus.NOT_FOUND, "no problem has this id");
    }

    @ExceptionHandler
    ResponseEntity<ErrorBody> refused(ResponseStatusException e) {
        ResponseEntity.BodyBuilder response =
                ResponseEntity.status(e.getStatusCode()).contentType(MediaType.APPLICATION_JSON);
        if (e.getStatusCode() == HttpStatus.TOO_MANY_REQUESTS) {
            response.header(HttpHeaders.RETRY_AFTER, "1");
        }
        return response.body(new ErrorBody(String.valueOf(e.getReason())));
    }

    @ExceptionHandler({DataAccessException.class, TransactionException.class})
    ResponseEntity<DatabaseErrorBody> databaseFailed(RuntimeException e) {
        boolean down = e instanceof DatabaseDownException;
        if (!down) {
            log.error("The database failed a request", e);
        }
        return ResponseEntity.status(HttpStatus.SERVICE_UNAVAILABLE)
                .contentType(MediaType.APPLICATION_JSON)
                .body(
                        down
                                ? new DatabaseErrorBody(String.valueOf(e.getMessage()), "down")
                                : new DatabaseErrorBody("the database failed; see the service's log", "failed"));
    }
}
