package shop.twin;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.supplyAsync;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.framework.autoproxy.DefaultAdvisorAutoProxyCreator;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.NameMatchMethodPointcutAdvisor;
import org.springframework.context.support.GenericApplicationContext;

/** A proxy gets the program's calls and arguments, and frameworks can put one around a method reference. */
final class Proxies implements Topic {
    @Override
    @SuppressWarnings("unchecked")
    public void observe(Observations seen) throws Exception {
        Refused.future(); // planted
        List<String> ofStage = new CopyOnWriteArrayList<>();
        CompletionStage<String> stage =
                (CompletionStage<String>) proxy(completedFuture("value"), ofStage, CompletionStage.class);
        stage.thenCompose(value -> completedFuture(value));
        stage.exceptionallyCompose(thrown -> stage);
        stage.whenComplete((value, thrown) -> {});
        completedFuture(1)
                .thenCombine(stage, (a, b) -> b)
                .thenCompose(value -> stage)
                .join();
        seen.atEnd("a stage", ofStage);

        List<String> ofPool = new CopyOnWriteArrayList<>();
        ExecutorService pool = (ExecutorService) proxy(Executors.newFixedThreadPool(1), ofPool, ExecutorService.class);
        Future<String> task = pool.submit(() -> "value");
        pool.invokeAll(List.<Callable<String>>of(() -> "value"));
        supplyAsync(() -> "value", pool).join();
        pool.shutdown();
        seen.atEnd("an executor", ofPool);

        List<String> ofFuture = new CopyOnWriteArrayList<>();
        Supplier<Future<?>> source = () -> (Future<?>) proxy(task, ofFuture, Future.class);
        source.get().get();
        seen.atEnd("a future", ofFuture);

        seen.value("all interfaces of a reference", () -> {
            Object proxy =
                    proxy(sender(), new ArrayList<>(), sender().getClass().getInterfaces());
            return List.of(proxy.getClass().getInterfaces()) + " " + send(proxy);
        });
        seen.value("Spring's proxy of a reference", () -> {
            Object proxy = new ProxyFactory(sender()).getProxy();
            return List.of(proxy.getClass().getInterfaces()) + " " + send(proxy);
        });
        seen.value("a function bean with advice", Proxies::advisedBean);
    }

    private static String advisedBean() {
        List<String> advised = new ArrayList<>();
        NameMatchMethodPointcutAdvisor advisor = new NameMatchMethodPointcutAdvisor((MethodInterceptor) call -> {
            advised.add(call.getMethod().getName());
            return call.proceed();
        });
        advisor.setMappedName("apply");
        DefaultAdvisorAutoProxyCreator creator = new DefaultAdvisorAutoProxyCreator();
        creator.setProxyTargetClass(true); // Boot's default
        try (GenericApplicationContext context = new GenericApplicationContext()) {
            context.registerBean(DefaultAdvisorAutoProxyCreator.class, () -> creator);
            context.registerBean(NameMatchMethodPointcutAdvisor.class, () -> advisor);
            context.registerBean("sender", Function.class, () -> sender());
            context.refresh();
            Object bean = context.getBean("sender");
            return send(bean) + ", " + advised + ", " + AopUtils.getTargetClass(bean);
        }
    }

    private static Function<String, CompletableFuture<String>> sender() {
        return Proxies::deliver;
    }

    private static CompletableFuture<String> deliver(String text) {
        return completedFuture("sent " + text);
    }

    @SuppressWarnings("unchecked")
    private static String send(Object sender) {
        return ((Function<String, CompletableFuture<String>>) sender)
                .apply("mail")
                .join();
    }

    private static Object proxy(Object target, List<String> calls, Class<?>... interfaces) {
        return Proxy.newProxyInstance(Proxies.class.getClassLoader(), interfaces, (proxy, method, arguments) -> {
            calls.add(method.getName()
                    + Stream.ofNullable(arguments)
                            .flatMap(Arrays::stream)
                            .map(argument -> argument.getClass().getName())
                            .toList());
            return method.invoke(target, arguments);
        });
    }
}
