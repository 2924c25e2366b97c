package io.promisewatch.spring;

/** A setting's value is not allowed. The message names both, and what is. */
final class InvalidSettingException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    InvalidSettingException(String message) {
        super(message);
    }
}
