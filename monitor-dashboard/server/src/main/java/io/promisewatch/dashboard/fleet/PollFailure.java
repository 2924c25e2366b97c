package io.promisewatch.dashboard.fleet;

/**
 * Why an instance gave no usable answer. The message is shown and logged, so it never quotes the answer, which could
 * echo the credentials.
 */
final class PollFailure extends RuntimeException {

    private static final long serialVersionUID = 1;

    final InstanceStatus health;

    PollFailure(InstanceStatus health, String cause) {
        super(cause, null, false, false);
        this.health = health;
    }

    static PollFailure invalid(String cause) {
        return new PollFailure(InstanceStatus.INVALID, cause);
    }
}
