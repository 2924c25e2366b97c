/**
 * What rewritten code calls: {@code SiteHooks} from the application's calls, and {@code FutureHooks} from the futures' own
 * classes. The build moves all {@code runtime} packages into {@code java.util.concurrent}, so they may use nothing but
 * {@code java.base}, and no two of their classes may have one name.
 */
@NullMarked
package io.promisewatch.agent.runtime.entry;

import org.jspecify.annotations.NullMarked;
