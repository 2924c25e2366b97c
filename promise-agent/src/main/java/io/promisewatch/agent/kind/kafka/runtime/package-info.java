/** Reads Kafka's futures at run time. */
@NullMarked
package io.promisewatch.agent.kind.kafka.runtime;

import org.jspecify.annotations.NullMarked;
