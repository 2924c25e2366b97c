package io.promisewatch.agent.runtime.rules;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The rules for a failed future that no handler has seen, in their order. The first that applies decides. Each has rows in
 * {@code RuleTest}, and an entry with its title in docs/rules.md.
 */
public enum Rule {
    /** The kind says which: an override of {@code setException}, or a {@code CountedCompleter}'s completer. */
    OWN_FAILURE_HOOK("a task that passes its failure on", End.ANY) {
        @Override
        boolean applies(Facts facts) {
            return facts.takenBy() != null;
        }

        @Override
        @Nullable
        String excuse(Facts facts) {
            return facts.takenBy();
        }
    },

    /** That is how {@code shutdownNow} ends a task. */
    INTERRUPT("an interrupt", End.ANY) {
        @Override
        boolean applies(Facts facts) {
            return (facts.has(Fact.TASK) || facts.has(Fact.ASYNC))
                    && (facts.has(Fact.INTERRUPT_EXCEPTION) || facts.has(Fact.THREAD_INTERRUPTED));
        }
    },

    /** Spring's scheduler logs what a task throws, and then throws it on. */
    SPRINGS_ERROR_HANDLER("Spring's error handler", End.ANY) {
        @Override
        boolean applies(Facts facts) {
            return facts.has(Fact.TASK) && facts.has(Fact.UNDER_SPRINGS_SCHEDULER);
        }
    },

    /** Nobody is going to look, unless a later rule knows who else has the failure. */
    DROPPED_RESULT("a dropped result", End.DROPPED) {
        @Override
        boolean applies(Facts facts) {
            return facts.has(Fact.DROPPED)
                    && !OPEN_COMBINATOR.applies(facts)
                    && !CLOSING_CALLBACK.applies(facts)
                    && !COMPLETION_SERVICE.applies(facts);
        }
    },

    /** A timeout, {@code cancel} or {@code complete} came first, and the caller has that outcome. */
    EARLIER_COMPLETION("an earlier completion", End.EXCUSED) {
        @Override
        boolean applies(Facts facts) {
            return facts.overtakenBy() != null;
        }

        @Override
        @Nullable
        String excuse(Facts facts) {
            return facts.overtakenBy();
        }
    },

    /** It was the second to fail, or lost a race. */
    DECIDED_COMBINATOR("a decided combinator", End.EXCUSED) {
        @Override
        boolean applies(Facts facts) {
            return facts.lostTo() != null
                    && !facts.has(Fact.PASSED_ON_BY_COMBINATOR)
                    && !facts.has(Fact.IN_OPEN_COMBINATOR);
        }

        @Override
        @Nullable
        String excuse(Facts facts) {
            return facts.lostTo();
        }
    },

    /** What the library does with the failure is the library's business. */
    LIBRARYS_CALLBACK("a library's callback", End.GOES_ON) {
        @Override
        boolean applies(Facts facts) {
            return facts.has(Fact.TAKEN_BY_LIBRARY);
        }
    },

    /** The code knows of the failure. For a future that goes no further, the three rules named here say more. */
    CHECK("a check of its state", End.EXCUSED) {
        @Override
        boolean applies(Facts facts) {
            return facts.has(Fact.CHECKED)
                    && (NEXT_STEP.applies(facts)
                            || !(OPEN_COMBINATOR.applies(facts)
                                    || CLOSING_CALLBACK.applies(facts)
                                    || PERIODIC_JOB.applies(facts)));
        }
    },

    /** A step or a combinator has the failure now, or the call that started the task is about to get it. */
    NEXT_STEP("a next step", End.GOES_ON) {
        @Override
        boolean applies(Facts facts) {
            return facts.has(Fact.CONTINUED) || facts.has(Fact.PASSED_ON_BY_COMBINATOR) || facts.holder() == null;
        }
    },

    /** {@code allOf} fails only when all its inputs have completed. */
    OPEN_COMBINATOR("an open combinator", End.HELD) {
        @Override
        boolean applies(Facts facts) {
            return facts.has(Fact.IN_OPEN_COMBINATOR);
        }
    },

    /** A {@code whenComplete} has seen the failure, unless that began in the callback, or the callback threw. */
    CLOSING_CALLBACK("a closing callback", End.EXCUSED) {
        @Override
        boolean applies(Facts facts) {
            return facts.holderHas(CallTraits.PEEKS)
                    && !facts.has(Fact.BEGAN_IN_ITS_STEP)
                    && !facts.has(Fact.CALLBACK_THREW);
        }

        @Override
        @Nullable
        String excuse(Facts facts) {
            return Objects.requireNonNull(facts.holder()).operation;
        }
    },

    /** Its future is kept only to cancel it, so the excuses below do not hold. */
    PERIODIC_JOB("a periodic job", End.KEPT) {
        @Override
        boolean applies(Facts facts) {
            return facts.has(Fact.PERIODIC);
        }
    },

    /** The future is meant to be read from the service's queue. */
    COMPLETION_SERVICE("a completion service", End.EXCUSED) {
        @Override
        boolean applies(Facts facts) {
            return facts.holderHas(CallTraits.QUEUED_FOR_READER);
        }
    },

    /** A constant or a courtesy: made by hand and put away, perhaps with the help of a static factory. */
    OWNER("its owner, whom nobody asked for it", End.EXCUSED) {
        @Override
        boolean applies(Facts facts) {
            boolean putAway =
                    facts.holderHas(CallTraits.HAND_MADE) && facts.holderHas(CallTraits.FIELD | CallTraits.PASSED);
            boolean fromFactory = facts.holderHas(CallTraits.STATIC)
                    && facts.holderHas(CallTraits.IN_INITIALISER)
                    && facts.holderHas(CallTraits.FIELD)
                    && facts.maker().has(CallTraits.HAND_MADE)
                    && !facts.maker().has(CallTraits.PASSED | CallTraits.CAPTURED);
            return (putAway || fromFactory) && !facts.holderHas(CallTraits.RETURNED);
        }
    },

    /** The parts of one result fail with one exception, and one handler is enough. */
    HANDLED_SIBLING("a handler on a sibling future", End.EXCUSED) {
        @Override
        boolean applies(Facts facts) {
            return facts.has(Fact.SIBLING_HANDLED);
        }
    },

    /** Code that reads its futures in turn never gets to those after the first failure. */
    EARLIER_WAIT("an earlier wait that threw", End.EXCUSED) {
        @Override
        boolean applies(Facts facts) {
            boolean wouldHaveRead = facts.holderHas(CallTraits.READ_LATER)
                    || (facts.holderHas(CallTraits.PASSED | CallTraits.RETURNED)
                            && facts.has(Fact.A_WAIT_THREW_IN_HOLDERS_CLASS));
            return facts.has(Fact.A_WAIT_THREW) && wouldHaveRead && !facts.has(Fact.WAIT_GIVEN_UP);
        }
    },

    /** What is left. */
    UNREAD("an unread future", End.KEPT) {
        @Override
        boolean applies(Facts facts) {
            return true;
        }
    };

    private static final Rule[] IN_ORDER = values();

    /** Its name in the manual and in the debug output. Changing that of an excuse changes what reports say. */
    public final String title;

    private final End end;

    Rule(String title, End end) {
        this.title = title;
        this.end = end;
    }

    abstract boolean applies(Facts facts);

    /** Returns what a report gives as the reason why the failure is discarded. */
    @Nullable
    String excuse(Facts facts) {
        return title;
    }

    public static Standing judge(Facts facts) {
        Rule excusing = null;
        for (Rule rule : IN_ORDER) {
            if (rule.end == End.ANY) {
                excusing = excusing == null && rule.applies(facts) ? rule : excusing;
            } else if (rule.applies(facts)) {
                Rule deciding = excusing != null && rule.end != End.GOES_ON ? excusing : rule;
                boolean excused = deciding == excusing || rule.end == End.EXCUSED;
                return new Standing(facts, deciding, rule.end, excused ? deciding.excuse(facts) : null);
            }
        }
        throw new IllegalStateException("the last rule applies to every future");
    }
}
