/** Reads Kafka's futures at run time. */
@NullMarked
package io.promisewatch.agent.kind.kafka.hook;

import org.jspecify.annotations.NullMarked;
