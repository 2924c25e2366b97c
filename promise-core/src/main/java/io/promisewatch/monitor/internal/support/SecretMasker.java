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
    private static final String NAME =
            "(?:password(?:\\d|[-_]?(?:confirm(?:ation)?|hash))?|passwd|pwd|passphrase|secret|token|signature"
                    + "|credentials?|(?:api|access|secret|private|account|subscription)[-_.]?key)";

    /** Stands between a name and its value: the name's closing quote or bracket, and a sign that may be URL-encoded. */
    private static final String ASSIGNED =
            "(?:\\\\?[\"'\\]]|%5D)?[ \\t]{0,4}(?:=>|=(?!= )|:|%3D)(?:\\s{0,32}(?=\")|[ \\t]{0,4})";

    private static final Pattern CUE = Pattern.compile(
            "(?<url>://|:\\\\/\\\\/)"
                    + "|(?<oracle>oracle:(?:thin|oci8?):[\\w#$]{1,128}/)"
                    + "|(?<header>authorization" + ASSIGNED + "[\\[\\\\\"']{0,3}(?<kind>[a-z][\\w-]{1,20} {1,4})?)"
                    // These are also words of error messages, as in "Unexpected token: }".
                    + "|(?<word>(?<![\\w-])(?:(?:token|signature|credentials?|bearer|api key): |bearer token ))"
                    + "|(?<bearer>\\bbearer(?: {1,4}|%20))"
                    + "|(?<basic>\\bbasic {1,4})"
                    + "|(?<jwt>(?<![\\w-])(?-i:eyJ))"
                    + "|(?<element><(?:\\w{1,20}:)?" + NAME + "(?: [^<>]{0,200}[^<>/])?>(?=[^<>]{1,500}</))"
                    // Spring's validation errors read: field 'password': rejected value [hunter2]
                    + "|(?:" + NAME + "|(?<![a-z])(?:pass|sig)(?!:)|(?<=[?&])key)" + ASSIGNED + "(?:rejected value )?"
                    + "|--password (?!-)|password (?=')",
            Pattern.CASE_INSENSITIVE);

    private static final Set<String> SCHEMES =
            Set.of("basic", "bearer", "token", "negotiate", "ntlm", "apikey", "dpop");

    /** What follows "Bearer" in a sentence or a challenge, and is no credential. */
    private static final Pattern AFTER_BEARER = Pattern.compile(
            "tokens?|auth|authentication|authorization|scheme|prefix|header|credentials?|realm=?|error=?|format"
                    + "|provided|is|was|or|and|of",
            Pattern.CASE_INSENSITIVE);

    /** How a reason begins, as in "/etc/passwd: Permission denied" or MySQL's "using password: YES". */
    private static final Pattern REASON = Pattern.compile(
            "(?<=: )(?:(?:yes|no|null)(?=[),]|$)|(?:no|not|must|cannot|is|permission|access|connection|invalid"
                    + "|unexpected|expected|missing|failed|unable) )",
            Pattern.CASE_INSENSITIVE);

    /** The word within a sentence or a class's name, followed by two plain words, is no header. */
    private static final Pattern AUTHORIZATION_IN_PROSE =
            Pattern.compile("(?:(?<=[a-z] )a|(?<=[a-z])A)uthorization: (?:[A-Za-z][a-z]{0,15}(?:[ ,]|$)){2}");

    /** Tells {@code host:8080/a@b} from {@code user:password@host}. The port may be a placeholder. */
    private static final Pattern PORT = Pattern.compile("(?:\\d{1,5}|\\$?\\{[\\w.-]{1,64}})[/?;,'|)\\]>\\\\]");

    private static final Pattern PARAMETER = Pattern.compile("[?;][\\w.-]{1,64}=");

    /** From this length on, a word may be a token though it has no digit, and so may a URL's user name. */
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
                oracle(start);
            } else if (cue.start("header") >= 0) {
                header(cue);
            } else if (cue.start("bearer") >= 0) {
                bearer(start);
            } else if (cue.start("basic") >= 0) {
                basic(start);
            } else if (cue.start("jwt") >= 0) {
                webToken(cue.start());
            } else if (cue.start("element") >= 0) {
                hide(start, text.indexOf('<', start));
            } else if (cue.start("word") >= 0 ? looksRandom(start) : !isAt(REASON, start)) {
                value(start);
            }
        }
        return done == 0 ? text : masked.append(text, done, text.length()).toString();
    }

    /** Masks the password in {@code user:password@host}. It may hold unescaped symbols, so the last {@code @} counts. */
    private void userInfo(int start) {
        int colon = -1;
        int at = -1;
        for (int i = start; i < text.length() && !Character.isWhitespace(text.charAt(i)); i++) {
            char c = text.charAt(i);
            if (text.startsWith("://", i) || text.startsWith(":\\/\\/", i) || c == '"') {
                break;
            } else if (c == '@') {
                at = i;
            } else if (colon >= 0) {
                if (at > colon && (c == '/' || isAt(PARAMETER, i))) {
                    break;
                }
            } else if ("[/?#;,".indexOf(c) >= 0 || (c == ':' && isAt(PORT, i + 1))) {
                break;
            } else if (c == ':') {
                colon = i;
            }
        }
        boolean hasPassword = colon >= 0 && colon < at;
        int userEnd = hasPassword ? colon : at;
        if (userEnd - start >= TOKEN_LENGTH && isToken(text.substring(start, userEnd))) {
            hide(start, userEnd);
        }
        if (hasPassword) {
            hide(colon + 1, at);
        }
    }

    /** Mail addresses and lower-case words, such as the name of a storage container, are no tokens. */
    private static boolean isToken(String user) {
        return !user.contains("@") && user.chars().anyMatch(c -> Character.isDigit(c) || Character.isUpperCase(c));
    }

    /** Masks the password in {@code user/password@host}. */
    private void oracle(int start) {
        if (!quoted(start)) {
            int end = skipUntil(start, "");
            int at = text.substring(start, end).lastIndexOf('@');
            hide(start, at < 0 ? end : start + at);
        }
    }

    /** Keeps a well-known scheme's name. The credentials of any other may hold spaces, so the rest of the line goes. */
    private void header(Matcher cue) {
        String kind = cue.group("kind");
        if (kind == null || SCHEMES.contains(kind.strip().toLowerCase(Locale.ROOT))) {
            value(cue.end());
        } else if (!isAt(AUTHORIZATION_IN_PROSE, cue.start())) {
            int end = cue.end();
            while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
                end++;
            }
            hide(cue.start("kind"), end);
        }
    }

    private void bearer(int start) {
        int end = withoutPunctuation(start, skipToken(start, "-._~+/=%|"));
        if (!AFTER_BEARER.matcher(text).region(start, end).matches()) {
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
        int from = text.startsWith("\"", start) || text.startsWith("'", start) ? start + 1 : start;
        String word = text.substring(from, skipToken(from, "-_.+/"));
        return (word.length() >= 8 && word.chars().anyMatch(Character::isDigit))
                || skipToken(from, "") - from >= TOKEN_LENGTH;
    }

    /** Masks what is assigned to a secret's name: all within its quotes or brackets, or else up to the next separator. */
    private void value(int start) {
        if (quoted(start)) {
            return;
        }
        int end = start;
        if (text.startsWith("-----BEGIN ", start)) {
            int footer = text.indexOf("-----END ", start);
            hide(start, footer < 0 ? text.length() : footer);
            return;
        } else if (text.startsWith("{", start) || text.startsWith("[", start)) {
            end = closingBracket(start);
            // In {noop}hunter2, the braces only name an encoding.
            if (!continuesWord(end + 1)) {
                hide(start + 1, end);
                return;
            }
        }
        end = skipUntil(end, "&;\"");
        while (text.startsWith("\"", end) && continuesWord(end - 1) && continuesWord(end + 1)) {
            end = skipUntil(end + 1, "&;\"");
        }
        hide(start, withoutPunctuation(start, end));
    }

    /** Masks all within the quotes that open here. Returns false if none do. */
    private boolean quoted(int start) {
        for (String quote : new String[] {"\"", "'", "\\\""}) {
            if (text.startsWith(quote, start)) {
                int end = start + quote.length();
                while (end < text.length() && (!text.startsWith(quote, end) || continuesWord(end + quote.length()))) {
                    end += text.charAt(end) == '\\' ? 2 : 1;
                }
                hide(start + quote.length(), Math.min(end, text.length()));
                return true;
            }
        }
        return false;
    }

    /** Returns the text's length if the bracket is never closed. */
    private int closingBracket(int start) {
        char opening = text.charAt(start);
        char closing = opening == '{' ? '}' : ']';
        int depth = 0;
        for (int i = start; i < text.length(); i++) {
            if (text.charAt(i) == opening) {
                depth++;
            } else if (text.charAt(i) == closing && --depth == 0) {
                return i;
            }
        }
        return text.length();
    }

    /** A quote or bracket in the middle of a word is part of the secret, rather than its end. */
    private boolean continuesWord(int index) {
        return index < text.length() && (Character.isLetterOrDigit(text.charAt(index)) || text.charAt(index) == '$');
    }

    private boolean isAt(Pattern pattern, int index) {
        return pattern.matcher(text)
                .useTransparentBounds(true)
                .region(index, text.length())
                .lookingAt();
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
