import static org.assertj.core.api.Assertions.assertThat

import dev.gcscache.machine.Environment
import dev.gcscache.it.Story
import dev.gcscache.testing.Trees

def (miss, hit, changed, offline) = Story.end(context)

assertThat(miss.text()).contains('stubs: stored 2 files', 'icons: stored', 'fonts: stored')
def platform = Environment.of([:], System.getProperties()).platform()
assertThat(miss.objectNames().findAll { it.endsWith('.json') }*.replace('shop/metadata/unknown-branch/', ''))
        .containsExactly('fonts.json', 'icons.json', 'stubs-' + platform + '.json')

assertThat(hit.text()).contains('stubs: hit, restored', 'icons: hit, restored', 'fonts: hit, restored')
assertThat(Trees.contents(hit.path('api/stubs'))).containsOnlyKeys('', 'Order.java', 'order.proto', 'mine.log')
hit.assertSameAs(miss, 'web/fonts.txt')

assertThat(changed.text())
        .containsSubsequence('stubs: miss, the entry has another checksum (proto/order.proto changed)', 'stubs: stored')

assertThat(offline.text())
        .containsSubsequence('icons: miss, Maven is offline', 'icons: not stored, because Maven is offline.')
assertThat(offline.path('web/icons.txt')).hasContent('icons')
assertThat(offline.requests()).isEmpty()
return true
