from django.apps import AppConfig, apps
from django.db.models.signals import post_delete


class FilesConfig(AppConfig):
    name = "highlights.files"

    def ready(self) -> None:
        from highlights.files.ledger import discard_owned
        from highlights.files.models import FileOwner

        for model in apps.get_models():
            if issubclass(model, FileOwner):
                post_delete.connect(discard_owned, sender=model)
