new dev.gcscache.it.SettingsScenario().start(basedir, localRepositoryPath, pluginVersion, context)
