import static org.assertj.core.api.Assertions.assertThat

import dev.gcscache.entry.Coordinates
import dev.gcscache.it.Story

def (miss, hit, changed, changedBack) = Story.end(context)
def metadata = 'shop/metadata/unknown-branch/npm.json'

assertThat(miss.text()).containsSubsequence('(npm)', 'npm: miss, no entry', 'added 1 package', 'npm: stored')
assertThat(miss.objectNames().findAll { !Coordinates.isWrittenOnce(it) })
        .containsExactly('shop/content/unknown-branch/npm/node_modules.tar.gz', metadata)

assertThat(hit.text()).containsSubsequence('(npm)', 'npm: hit, restored', 'gs://caches/shop/')
assertThat(hit.path('install.log')).doesNotExist()
hit.assertSameAs(miss, 'node_modules')

def lock = '{"dependencies": {"left-pad": "1.3.1"}}'
assertThat(changed.text()).containsSubsequence('npm: miss', 'package-lock.json', 'added 1 package', 'npm: stored')
assertThat(changed.path('node_modules/left-pad/package.json')).hasContent(lock)
assertThat(new String(changed.objects()[metadata], 'UTF-8')).contains(lock.md5())

assertThat(changedBack.text()).contains('npm: hit, restored')
changedBack.assertSameButForTimesAs(miss, 'node_modules')
