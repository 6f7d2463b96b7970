import static org.assertj.core.api.Assertions.assertThat

import dev.gcscache.text.Json
import dev.gcscache.it.Story

def (overridden, pruned) = Story.end(context)

assertThat(overridden.log().failureOf('pruning')).contains('-Dgcs-cache.branch is overridden', '<gcs-cache.branch>')
assertThat(overridden.log().of('looking').warnings())
        .singleElement()
        .asString()
        .contains('-Dgcs-cache.branch is overridden')
assertThat(overridden.objectNames()).hasSize(4)

assertThat(pruned.text()).containsSubsequence('BRANCH', 'main', 'old', 'Total: 2 entries', 'Deleted 1 entry')
assertThat(Json.parse(pruned.path('caches.json').toFile().bytes).findValuesAsText('branch'))
        .containsExactly('main', 'old')
assertThat(pruned.objectNames())
        .containsExactly('shop/content/main/npm/node_modules.tar.gz', 'shop/metadata/main/npm.json')
return true
