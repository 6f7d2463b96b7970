const files = require('fs');
files.mkdirSync('target', {recursive: true});
files.copyFileSync('web/page.txt', 'target/page.txt');
