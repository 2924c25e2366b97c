package io.promisewatch.monitor.internal.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Base64;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Replaces the secrets that exception messages commonly carry with {@code ***}. */
public final class SecretMasker {

    /*
     * One pass: CUE finds the next piece of text that announces a secret, and a plain loop finds where that secret ends.
     * No cue repeats without a bound, and the search goes on behind what was masked. A loop that finds no secret has
     * stopped at the next cue of its kind at the latest. So the time is linear in the message.
     */

    private static final String MASK = "***";
    private static final String ASSIGNED = "\\\\?[\"']?[ \\t]{0,4}(?:=>|[=:])[ \\t]{0,4}";
    private static final Pattern CUE = Pattern.compile(
            "(?<url>://)"
                    + "|(?<oracle>oracle:(?:thin|oci8?):\\w{1,128}/)"
                    + "|(?<header>authorization" + ASSIGNED + "[\\[\\\\\"']{0,3}(?<kind>[a-z][\\w-]{1,20} {1,4})?)"
                    + "|(?<bearer>\\bbearer(?: {1,4}|%20))"
                    + "|(?<basic>\\bbasic {1,4})"
                    + "|(?<jwt>(?<![\\w-])(?-i:eyJ))"
                    // These three are also words of error messages, as in "Unexpected token: }".
                    + "|(?<word>(?<![\\w-])(?:token|signature|credentials?): )"
                    + "|(?:password|passwd|pwd|passphrase|secret|token|signature|credentials?"
                    + "|(?:api|access|secret|private|account)[-_.]?key|(?<![a-z])(?:pass|sig)(?!:)|(?<=[?&])key)"
                    + ASSIGNED,
            Pattern.CASE_INSENSITIVE);

    private static final Set<String> SCHEMES =
            Set.of("basic", "bearer", "token", "negotiate", "ntlm", "apikey", "dpop");

    /** What follows "Bearer" in a sentence or a challenge, and is no credential. */
    private static final Pattern PROSE = Pattern.compile(
            "tokens?|auth|authentication|authorization|scheme|prefix|header|credentials?|realm=?|error=?|is|was|or|and",
            Pattern.CASE_INSENSITIVE);

    /** From this length on, a URL's user name without a password is taken for a token. */
    private static final int TOKEN_LENGTH = 20;

    private final String text;
    private final StringBuilder masked = new StringBuilder();

    /** How much of the text has been copied or masked. */
    private int done;

    private SecretMasker(String text) {
        this.text = text;
    }

    public static String mask(String text) {
        return new SecretMasker(text).mask();
    }

    private String mask() {
        Matcher cue = CUE.matcher(text);
        for (int from = 0; cue.find(from); from = Math.max(done, cue.end())) {
            int start = cue.end();
            if (cue.start("url") >= 0) {
                userInfo(start);
            } else if (cue.start("oracle") >= 0) {
                hide(start, skipUntil(start, "@"));
            } else if (cue.start("header") >= 0) {
                header(cue);
            } else if (cue.start("bearer") >= 0) {
                bearer(start);
            } else if (cue.start("basic") >= 0) {
                basic(start);
            } else if (cue.start("jwt") >= 0) {
                webToken(cue.start());
            } else if (cue.start("word") < 0 || looksRandom(start)) {
                value(start);
            }
        }
        return done == 0 ? text : masked.append(text, done, text.length()).toString();
    }

    /** Masks the password in {@code user:password@host}. It may hold an unescaped {@code @} or {@code /}. */
    private void userInfo(int start) {
        int colon = -1;
        int at = -1;
        boolean inPath = false;
        for (int i = start; i < text.length() && !Character.isWhitespace(text.charAt(i)); i++) {
            char c = text.charAt(i);
            if (text.startsWith("://", i) || c == '"' || (c == '[' && colon < 0)) {
                break;
            } else if (c == ':' && colon < 0) {
                colon = i;
            } else if (c == '@') {
                at = i;
                if (inPath) {
                    break;
                }
            } else if (!inPath && "/?#;,".indexOf(c) >= 0) {
                if (colon < 0 || at > colon || isPort(colon + 1, i)) {
                    break;
                }
                inPath = true;
            }
        }
        if (colon >= 0 && colon < at) {
            hide(colon + 1, at);
        } else if (at - start >= TOKEN_LENGTH) {
            hide(start, at);
        }
    }

    private boolean isPort(int start, int end) {
        return end > start && text.substring(start, end).chars().allMatch(Character::isDigit);
    }

    /** Keeps a well-known scheme's name. The credentials of any other may hold spaces, so the rest of the line goes. */
    private void header(Matcher cue) {
        String kind = cue.group("kind");
        if (kind == null || SCHEMES.contains(kind.strip().toLowerCase(Locale.ROOT))) {
            value(cue.end());
        } else {
            int end = cue.end();
            while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
                end++;
            }
            hide(cue.start("kind"), end);
        }
    }

    private void bearer(int start) {
        int end = withoutPunctuation(start, skipToken(start, "-._~+/=%|"));
        if (!PROSE.matcher(text).region(start, end).matches()) {
            hide(start, end);
        }
    }

    /** "Basic" is an everyday word, so what follows must decode to {@code user:password}. */
    private void basic(int start) {
        int end = skipToken(start, "+/=");
        try {
            String decoded = new String(Base64.getDecoder().decode(text.substring(start, end)), ISO_8859_1);
            if (decoded.contains(":") && decoded.chars().allMatch(c -> c >= ' ')) {
                hide(start, end);
            }
        } catch (IllegalArgumentException notBase64) {
            // A word, as in "Basic authentication failed".
        }
    }

    /** The Base64 of any JSON object begins with {@code eyJ}, and a JSON Web Token is the usual one in a message. */
    private void webToken(int start) {
        int end = withoutPunctuation(start, skipToken(start, "-_."));
        if (end - start >= TOKEN_LENGTH) {
            hide(start, end);
        }
    }

    private boolean looksRandom(int start) {
        String word = text.substring(start, skipToken(start, "-_"));
        return word.length() >= 8 && word.chars().anyMatch(Character::isDigit);
    }

    /** Masks what is assigned to a secret's name: all within its quotes or braces, or else up to the next separator. */
    private void value(int start) {
        for (String quote : new String[] {"\"", "'", "\\\"", "{"}) {
            if (text.startsWith(quote, start)) {
                String closing = quote.equals("{") ? "}" : quote;
                int end = start + quote.length();
                while (end < text.length() && !text.startsWith(closing, end)) {
                    end += text.charAt(end) == '\\' ? 2 : 1;
                }
                hide(start + quote.length(), Math.min(end, text.length()));
                return;
            }
        }
        int end = skipUntil(start, "&;\"");
        hide(start, withoutPunctuation(start, end));
    }

    private int skipUntil(int start, String separators) {
        int end = start;
        while (end < text.length()
                && !Character.isWhitespace(text.charAt(end))
                && separators.indexOf(text.charAt(end)) < 0) {
            end++;
        }
        return end;
    }

    private int skipToken(int start, String symbols) {
        int end = start;
        while (end < text.length()
                && (Character.isLetterOrDigit(text.charAt(end)) || symbols.indexOf(text.charAt(end)) >= 0)) {
            end++;
        }
        return end;
    }

    /** Leaves the sentence its closing marks, as in {@code (password=x).} */
    private int withoutPunctuation(int start, int end) {
        int last = end;
        while (last > start && ".,:)]}>'\\".indexOf(text.charAt(last - 1)) >= 0) {
            last--;
        }
        return last;
    }

    private void hide(int start, int end) {
        if (end > start) {
            masked.append(text, done, start).append(MASK);
            done = end;
        }
    }
}
