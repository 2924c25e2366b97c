package io.promisewatch.monitor.internal.capture;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A trace step in the tree of all call-site sequences seen so far. Chains that were built by the same lines share their
 * paths, so following one allocates nothing.
 */
final class InternedTraceStep extends TraceStep {

    /** Open addressing, at most half full. Replaced when it grows, so a racing reader at worst misses an edge. */
    private volatile @Nullable Edge @Nullable [] edges;

    private int edgeCount;

    // The way on for the first of the agent's calls that came by. It is written before its number.
    private @Nullable InternedTraceStep firstNumbered;
    private volatile int firstNumber;

    InternedTraceStep(@Nullable TraceStep parent, CallSite site) {
        super(parent, site, null);
    }

    @Nullable
    InternedTraceStep find(Object key) {
        @Nullable Edge[] table = edges;
        if (table == null) {
            return null;
        }
        for (int i = System.identityHashCode(key); ; i++) {
            Edge edge = table[i & (table.length - 1)];
            if (edge == null) {
                return null;
            }
            if (edge.get() == key) {
                return edge.target;
            }
        }
    }

    synchronized InternedTraceStep add(Object key, CallSite site) {
        InternedTraceStep known = find(key);
        if (known != null) {
            return known;
        }
        Edge edge = new Edge(key, new InternedTraceStep(this, site));
        @Nullable Edge[] table = edges;
        if (table == null || 2 * (edgeCount + 1) > table.length) {
            table = rebuilt(table);
        }
        insert(table, edge);
        edges = table;
        if (firstEdge == null || firstEdge.get() == null) {
            firstEdge = edge;
        }
        return edge.target;
    }

    /** Returns what {@link #remember} has kept for this number, if anything. */
    @Nullable
    InternedTraceStep recall(int number) {
        return firstNumber == number ? firstNumbered : null;
    }

    /** Takes a number above zero, and keeps only the first. */
    void remember(int number, InternedTraceStep target) {
        if (firstNumber == 0) {
            synchronized (this) {
                if (firstNumber == 0) {
                    firstNumbered = target;
                    firstNumber = number;
                }
            }
        }
    }

    private @Nullable Edge[] rebuilt(@Nullable Edge @Nullable [] old) {
        List<Edge> live = new ArrayList<>();
        for (int i = 0; old != null && i < old.length; i++) {
            Edge edge = old[i];
            if (edge != null && edge.get() != null) {
                live.add(edge);
            }
        }
        @Nullable Edge[] table = new Edge[Integer.highestOneBit(live.size() + 1) * 4];
        edgeCount = 0;
        live.forEach(edge -> insert(table, edge));
        return table;
    }

    private void insert(@Nullable Edge[] table, Edge edge) {
        int i = edge.hash;
        while (table[i & (table.length - 1)] != null) {
            i++;
        }
        table[i & (table.length - 1)] = edge;
        edgeCount++;
    }

    /** Its key, usually a handler's class, is held weakly so that the tree keeps no class loader alive. */
    static final class Edge extends WeakReference<Object> {
        final InternedTraceStep target;
        final int hash;

        Edge(Object key, InternedTraceStep target) {
            super(key);
            this.target = target;
            this.hash = System.identityHashCode(key);
        }
    }
}
