package dev.gcscache.faults;

import dev.gcscache.store.ObjectStore;
import dev.gcscache.store.StoreException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;

/** Fails one call to a store, counted from 1. */
final class FailingStore implements InvocationHandler {
    /** How the call goes wrong. */
    enum Way {
        REFUSED,
        /** It takes effect, and then fails. */
        FAILS_AFTERWARDS,
        /** It and all later calls fail. */
        DEATH
    }

    private final ObjectStore store;
    private final int failing;
    private final Way way;
    private final List<String> calls = new ArrayList<>();

    FailingStore(ObjectStore store, int failing, Way way) {
        this.store = store;
        this.failing = failing;
        this.way = way;
    }

    ObjectStore store() {
        return (ObjectStore)
                Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {ObjectStore.class}, this);
    }

    /** Each call so far, as its method and its first argument. */
    synchronized List<String> calls() {
        return List.copyOf(calls);
    }

    @Override
    public synchronized Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
        if (method.getName().equals("url")) {
            return store.url((String) arguments[0]);
        } else if (method.isDefault() && !method.getName().equals("put")) {
            // A put is passed on whole, because the upload inside it does its work only when it is sent.
            return InvocationHandler.invokeDefault(proxy, method, arguments);
        }
        calls.add(method.getName() + " " + arguments[0]);
        boolean fails = calls.size() == failing || (way == Way.DEATH && calls.size() > failing);
        try {
            Object result = fails && way != Way.FAILS_AFTERWARDS ? null : method.invoke(store, arguments);
            if (!fails) {
                return result;
            }
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
        throw new StoreException(StoreException.Kind.PERMANENT, "The disk failed.");
    }
}
