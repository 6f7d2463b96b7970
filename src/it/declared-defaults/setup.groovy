new dev.gcscache.it.DeclaredDefaultsScenario().start(basedir, localRepositoryPath, pluginVersion, context)
