/** The futures of Kafka's producer and of its admin client. */
@NullMarked
package io.promisewatch.agent.kind.kafka;

import org.jspecify.annotations.NullMarked;
