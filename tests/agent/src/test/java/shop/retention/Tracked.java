package shop.retention;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Objects that should become garbage, by their roles. */
final class Tracked implements BiConsumer<String, Object> {
    private final List<Map.Entry<String, WeakReference<Object>>> objects = new CopyOnWriteArrayList<>();

    @Override
    public void accept(String role, Object object) {
        objects.add(Map.entry(role, new WeakReference<>(object)));
    }

    Set<String> alive() {
        return objects.stream()
                .filter(entry -> !entry.getValue().refersTo(null))
                .map(Map.Entry::getKey)
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
