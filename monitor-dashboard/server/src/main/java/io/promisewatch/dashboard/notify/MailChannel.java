package io.promisewatch.dashboard.notify;

import io.promisewatch.dashboard.DashboardProperties;
import jakarta.mail.SendFailedException;
import java.io.IOException;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.mail.MailException;
import org.springframework.mail.MailSendException;
import org.springframework.mail.SimpleMailMessage;
import org.springframework.mail.javamail.JavaMailSender;
import org.springframework.util.ObjectUtils;

/** Sends plain text through the server of Boot's {@code spring.mail} settings. */
final class MailChannel implements NotificationChannel {

    private static final Logger log = LoggerFactory.getLogger(MailChannel.class);

    private final JavaMailSender sender;
    private final DashboardProperties.NotifyProperties settings;

    MailChannel(JavaMailSender sender, DashboardProperties.NotifyProperties settings) {
        this.sender = sender;
        this.settings = settings;
    }

    @Override
    public void send(AlarmMessage message) throws IOException {
        SimpleMailMessage mail = new SimpleMailMessage();
        mail.setFrom(settings.mailFrom());
        mail.setTo(settings.mailTo().toArray(String[]::new));
        mail.setSubject(message.subject());
        mail.setText(message.text() + '\n');
        try {
            sender.send(mail);
        } catch (MailException e) {
            if (!reachedAnyone(e)) {
                throw new IOException(
                        String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
            }
            log.warn("The mail server refused some of the addresses in notify.mail-to");
        }
    }

    /** One mistyped address must neither silence the others, nor send them the mail again and again. */
    private static boolean reachedAnyone(MailException failure) {
        return failure instanceof MailSendException send
                && Stream.of(send.getMessageExceptions())
                        .anyMatch(cause -> cause instanceof SendFailedException partly
                                && !ObjectUtils.isEmpty(partly.getValidSentAddresses()));
    }
}
