WEB_FILES = daemon/web/page/index.html
