package io.promisewatch.dashboard.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A place in an instance's answer. Reading it as what it is not fails with its path, and never with its value. */
final class JsonField {

    /** Far above any real count, and low enough that a fleet's sum fits in a long. */
    private static final long MAX_COUNT = 100_000_000_000_000L;

    private static final Instant LATEST = Instant.parse("9999-01-01T00:00:00Z");

    /** The token limit bounds the tree, which can be many times larger than its text. */
    private static final JsonMapper JSON = new JsonMapper(JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(32)
                    .maxTokenCount(1_000_000)
                    .build())
            .build());

    private final JsonNode node;
    private final @Nullable JsonField parent;
    private final Object key;

    private JsonField(JsonNode node, @Nullable JsonField parent, Object key) {
        this.node = node;
        this.parent = parent;
        this.key = key;
    }

    static JsonField parse(byte[] body) {
        try {
            return new JsonField(JSON.readTree(body), null, "the answer").object();
        } catch (StreamConstraintsException e) {
            throw PollFailure.invalid("the answer's JSON is nested too deeply or has too many parts");
        } catch (JacksonException e) {
            throw PollFailure.invalid("the answer is not JSON");
        }
    }

    /** Cuts a text to length, and replaces what PostgreSQL cannot store: NUL and halves of surrogate pairs. */
    static String clean(String text, int maxLength) {
        StringBuilder clean = new StringBuilder();
        text.codePoints()
                .limit(maxLength)
                .forEach(
                        c -> clean.appendCodePoint(c == 0 || Character.getType(c) == Character.SURROGATE ? 0xFFFD : c));
        return clean.length() < text.length() ? clean + "…" : clean.toString();
    }

    JsonField get(String name) {
        return new JsonField((isAbsent() ? this : object()).node.path(name), this, name);
    }

    boolean isAbsent() {
        return node.isMissingNode() || node.isNull();
    }

    boolean isTrue() {
        return node.isBoolean() && node.booleanValue();
    }

    JsonField object() {
        if (!node.isObject()) {
            throw mustBe("a JSON object");
        }
        return this;
    }

    List<JsonField> items(int max) {
        if (!node.isArray() || node.size() > max) {
            throw mustBe("a list of at most " + max);
        }
        return IntStream.range(0, node.size())
                .mapToObj(index -> new JsonField(node.get(index), this, index))
                .toList();
    }

    List<JsonField> optionalItems(int max) {
        return isAbsent() ? List.of() : items(max);
    }

    long count() {
        if (!node.isIntegralNumber()
                || !node.canConvertToLong()
                || node.longValue() < 0
                || node.longValue() > MAX_COUNT) {
            throw mustBe("a whole number from 0 to 10^14");
        }
        return node.longValue();
    }

    long optionalCount() {
        return isAbsent() ? 0 : count();
    }

    String text(int maxLength) {
        if (!node.isString()) {
            throw mustBe("a text");
        }
        return clean(node.stringValue(), maxLength);
    }

    @Nullable
    String optionalText(int maxLength) {
        return isAbsent() ? null : text(maxLength);
    }

    Instant instant() {
        try {
            Instant time = Instant.parse(text(64));
            if (!time.isBefore(Instant.EPOCH) && time.isBefore(LATEST)) {
                return time.truncatedTo(ChronoUnit.MILLIS);
            }
            throw mustBe("an instant from 1970 to 9998");
        } catch (DateTimeException e) {
            throw mustBe("an ISO-8601 instant");
        }
    }

    /** The field as JSON. Written as UTF-8, which escapes the halves of surrogate pairs. */
    String json() {
        return new String(JSON.writeValueAsBytes(node), UTF_8);
    }

    PollFailure mustBe(String expected) {
        return PollFailure.invalid(path() + (isAbsent() ? " is missing; it must be " : " must be ") + expected);
    }

    private String path() {
        if (parent == null || parent.parent == null) {
            return key.toString();
        }
        return parent.path() + (key instanceof Integer ? "[" + key + "]" : "." + key);
    }
}
