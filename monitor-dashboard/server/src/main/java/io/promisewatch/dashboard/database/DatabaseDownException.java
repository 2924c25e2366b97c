package io.promisewatch.dashboard.database;

import org.springframework.dao.DataAccessResourceFailureException;

/** The database is known to be down. {@link DatabaseWatch} has logged why, so nobody else needs to. */
public final class DatabaseDownException extends DataAccessResourceFailureException {

    private static final long serialVersionUID = 1;

    DatabaseDownException(String cause) {
        super("the service's database is down: " + cause);
    }
}
