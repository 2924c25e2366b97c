/**
 * Tells people of new and regressed alarms.
 *
 * <p>{@code Notifier} takes what waits in the history's {@code NotificationQueue}, words it as one {@code AlarmMessage},
 * and hands that to each {@code NotificationChannel}: {@code WebhookChannel} and {@code MailChannel}.
 */
@NullMarked
package io.promisewatch.dashboard.notify;

import org.jspecify.annotations.NullMarked;
