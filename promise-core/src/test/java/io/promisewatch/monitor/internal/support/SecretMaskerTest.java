package io.promisewatch.monitor.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecretMaskerTest {

    /** The secret is what stands between the angle quotes. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "cannot reach postgres://shop:«hunter2»@db:5432/orders",
                "redis://:«hunter2»@cache, then amqp://guest:«p@ss»@mq/a@b",
                "mongodb://shop:«ab/c+d==»@db/orders",
                "smtp://me@example.com:«a;b?c#d»@mail",
                "https://«ghp_0123456789abcdefghij»@git.example/repo",
                "jdbc:oracle:thin:scott/«tiger»@db:1521:orders",
                "jdbc:mysql://db/orders?user=shop&password=«hunter2»&ssl=true",
                "Server=db;User Id=sa;PWD={«a;b c»};Encrypt=true",
                "GET /a?access_token=«abc.def»&page=2&api_key=«k1»&key=«k2»&X-Amz-Signature=«f00»&sig=«b4r» failed",
                "login failed (DB_PASSWORD=«it's,odd»).",
                "client-secret: «s3» and X-Api-Key: «k3»",
                "sasl.jaas.config=Plain required username=\"shop\" password=\"«two words»\";",
                "400: {\"user\":\"shop\",\"password\": \"«a\\\"b»\",\"refreshToken\":«123»,\"page\":2}",
                "body {\\\"password\\\":\\\"«hunter2»\\\"}",
                "{'secret' => '«never closed»",
                "Authorization: Bearer «abc.def-ghi» was refused",
                "headers [Authorization:\"Basic «c2hvcDpodW50ZXIy»\", Accept:\"*/*\"]",
                "{Authorization=[bearer «abc»]}",
                "Proxy-Authorization: «Digest username=\"shop\", response=\"f00\"»\nnext line",
                "authorization=«abc123»",
                "refused Bearer «opaque». Tried Basic «c2hvcDpodW50ZXIy» too",
                "JWT «eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.c2ln» has expired",
                "Invalid token: «a81f0c9e77»",
                "postgres://shop:«P@ss#1»@db/orders, postgres://shop:«a#b@c»@db and postgres://shop:«123#abc»@db",
                "mysql://shop:«hunter2»@db?mail=a@b",
                "https://«ghp_0123456789abcdefghij»:«x-oauth-basic»@git.example and https://«sk_0123456789abcdefghij»:@api",
                "{\"url\":\"https:\\/\\/shop:«hunter2»@db:1\\/a\"}",
                "jdbc:oracle:thin:c##scott/«ti@ger»@db or jdbc:oracle:thin:scott/\"«ti ger»\"@db",
                "next=%2Fa%3Faccess_token%3D«abc»&user[password]=«a»&user%5Bpassword%5D=«b»&password_confirmation=«c»",
                "{\"password\":[«\"hunter2\"»],\"credentials\":{«\"a\":{\"b\":1},\"pin\":\"7\"»},\"secret\":\n  \"«s»\"}",
                "User[password=«{noop}hunter2», hash: password=«{bcrypt}$2a$10$abc»]",
                "password=«a\"b» and password='«it's odd»', name='bob'",
                "Field error in object 'user' on field 'password': rejected value [«two words»]; codes [Size]",
                "<wsse:Password Type=\"text\">«two words»</wsse:Password>, usage: login <password> <host>",
                "mysql --password «hunter2» -h db: CREATE USER bob PASSWORD '«hunter2»'",
                "private_key=«-----BEGIN PRIVATE KEY-----\nMIIE\n»-----END PRIVATE KEY-----",
                "token: \"«a81f0c9e77»\", token: «ya29.abcdef», token: «abcdefghijKLMNOPQRSTuv»",
                "Bearer token «a81f0c9e77» has expired. Ocp-Apim-Subscription-Key: «abc»",
                "bad header authorization: «Custom a81f0c9e77»",
                "Access denied for user 'bob'@'db' (using password: YES)",
                "/run/secrets/db_password: No such file or directory; /etc/passwd: Permission denied",
                "Invalid password: must be longer, since password == null",
                "Missing authorization: user bob may not read orders; PaymentAuthorization: declined by issuer",
                "abfss://my-long-container-name@account/a and http://host:${port}/users/me@example.com",
                "{'url':'http://host:8080','mail':'a@b'}: invalid bearer format",
                "http://host:8080/users/me@example.com?mail=a@b and http://[::1]:80/a@b and ssh://git@host/repo",
                "{\"url\":\"http://host:8080\",\"mail\":\"a@b\"}",
                "Basic authentication failed: the Bearer token is missing. Bearer realm=\"shop\"",
                "Unexpected token: } in a bad signature: expected 3, did not pass: key=42, tokens=7, bypass=true",
                "the password is wrong, password=",
                ""
            })
    void masksTheSecretsAndNothingElse(String marked) {
        String message = marked.replaceAll("[«»]", "");

        assertThat(SecretMasker.mask(message)).isEqualTo(marked.replaceAll("«[^»]*»", "***"));
    }

    /** At this length, a quadratic search would take hours and a recursive one would overflow the stack. */
    @ParameterizedTest
    @CsvSource({"://", "://a:", "a", "eyJ-", "'Basic '", "'token: '", "pwd", ")", "' '", ":\\/\\/a", "<pwd>"})
    void aMillionCharactersOfNearMissesAreGotThrough(String piece) {
        String flood = piece.repeat(1_000_000 / piece.length());

        assertThat(SecretMasker.mask("x://" + flood + "\npassword=hunter2").endsWith("\npassword=***"))
                .isTrue();
    }
}
