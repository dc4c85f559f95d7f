"""The words of a table: titles, units, times, depots, totals and footers.

They are English, German, French, Spanish and Polish, and are written as `words_of` gives them:
in lower case, and without accents.
"""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple, TypeVar

_Value = TypeVar("_Value")


def words_of(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", text[:200].casefold().replace("ł", "l"))
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def flag_name(title: str) -> str:
    """What a column of yes and no is about: Chilled, for "Chilled? (Y/N)"."""
    name = re.sub(r"(?i)(?:[(\[][^()\[\]]*[)\]]|\by/n)$", "", title[:100].strip(" ?:*"))
    return name.strip(" ?:*") or title


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


def _by_word(groups: dict[_Value, str]) -> dict[str, _Value]:
    return {word: value for value, words in groups.items() for word in words.split()}


# Whole titles, without spaces or punctuation, which mean their field whatever the cells hold.
# A word added here could make a readable file ambiguous, so add to ROLES instead.
# Among ids, an earlier name wins.
STANDARD_TITLES = {
    "id": "id stopid customerid custno customerno customernumber locationid name stopname "
    "customername stop customer client location node label site no number",
    "x": "x xcoord xcoordinate coordx easting",
    "y": "y ycoord ycoordinate coordy northing",
    "lat": "lat latitude",
    "lon": "lon lng long longitude",
    "position": "",
    "demand": "demand load quantity qty weight volume pallets units amount",
    "ready": "ready readytime earliest earliesttime earlieststart earliestarrival open opens "
    "opening opentime openingtime from timefrom start starttime windowstart timewindowstart "
    "twstart twearly twopen windowopen windowfrom notbefore",
    "due": "due duedate duetime latest latesttime lateststart latestarrival close closes closing "
    "closetime closingtime to timeto until end endtime windowend timewindowend twend twlate "
    "twclose windowclose windowto deadline notafter",
    "window": "",
    "service": "service servicetime serviceduration duration stoptime dwell dwelltime unloadtime "
    "unloadingtime unload unloading",
}
# The units of time that may follow a standard title without brackets.
MINUTES_IN = _by_word(
    {
        1 / 60: "s sec secs second seconds",
        1.0: "min mins minute minutes",
        60.0: "h hr hrs hour hours",
    }
)
TIME_UNITS = MINUTES_IN | _by_word(
    {
        1 / 60: "sek sekunde sekunden secondes seg segundos sekund sekundy",
        1.0: "minuten mn minuto minutos minut minuty",
        60.0: "std stunde stunden heures horas godz godzin",
    }
)
MONEY = _set("eur usd gbp chf pln zl per")
# Each string holds the spellings of one unit.
_LOADS = (
    "kg kgs kilo kilos kilogram kilograms kilogramm",
    "g gram grams gramm",
    "t ton tons tonne tonnes tonnen toneladas",
    "lb lbs pound pounds",
    "l ltr litre litres liter liters litros litry litrow",
    "m3 cbm",
    "ldm",
    "pc pcs piece pieces unit units item items ea st stk stuck stueck ud uds unidades szt sztuk",
    "pal plt pallet pallets palette paletten palettes palet palets paleta palety",
    "box boxes carton cartons karton kartons caja cajas",
    "crate crates kiste kisten caisse caisses",
    "parcel parcels package packages paket pakete colis paquete paquetes paczka paczki",
    "tray trays",
    "bag bags",
    "case cases",
    "cage cages rollcage rollcages rollcontainer rolli rollis",
    "tote totes",
    "drum drums barrel barrels keg kegs fass faesser fasser",
    "gal gallon gallons",
    "ft3 cuft cbf",
    "seat seats passenger passengers",
)
LOAD_UNITS = {word: words.split()[0] for words in _LOADS for word in words.split()}
# What a unit or a title measures, where several words measure the same.
QUANTITIES = _by_word(
    {
        "weight": "kg g t lb weight gewicht poids peso waga masa",
        "volume": "l m3 gal ft3 volume cube volumen objetosc",
    }
)
DEGREES = _set("deg degree degrees decimal dd wgs84 grad degres grados stopnie")
CLOCK_FORMATS = _set("hh mm ss yyyy dd 24h time clock uhr uhrzeit heure hora godzina")

# For each language, the words that open a window and those that close it.
WINDOW_ENDS = (
    (
        _set("from start starts starting begin begins beginning open opens opening after early"),
        _set("to until till end ends ending finish close closes closing before by late"),
    ),
    (
        _set("von ab start beginn anfang offnet offnung offnungs oeffnungs geoffnet"),
        _set("bis ende schluss schliesst"),
    ),
    (_set("debut de partir ouverture"), _set("a fin jusqu jusqua avant fermeture")),
    (_set("desde de partir inicio apertura"), _set("a fin hasta final cierre")),
    (
        _set("od start poczatek otwarcie otwarcia rozpoczecia"),
        _set("do koniec zamkniecie zamkniecia zakonczenia"),
    ),
)

# What a word can do in a title that is made of several.
ROLES = {
    "filler": _set("of the at in on per der des de du d l la le en del el w na"),
    "stop": _set(
        "stop customer cust client location site point place node store shop kunde kunden stopp "
        "standort filiale lieu arret cliente punto parada klient klienta punkt punktu odbiorca"
    ),
    "visit": _set(
        "delivery deliver deliveries visit drop dropoff arrival arrive appointment receiving "
        "requested preferred allowed business liefer lieferung anliefer anlieferung zustell "
        "zustellung ankunft ankunfts annahme livraison visite arrivee entrega visita llegada "
        "reparto dostawa dostawy dostaw przyjazd przyjazdu"
    ),
    "order": _set(
        "order job task shipment auftrag auftrags bestell commande pedido zamowienie zamowienia"
    ),
    "key": _set(
        "id no nr num number name code ref reference nummer bezeichnung nom numero identifiant "
        "nombre codigo nazwa numer"
    ),
    "x": _set("x"),
    "y": _set("y"),
    "xy": _set("xy"),
    "lat": _set("lat latitude breitengrad breite latitud szerokosc"),
    "lon": _set("lon lng long longitude langengrad laengengrad lange laenge longitud dlugosc"),
    "position": _set(
        "gps geo position pos coordinate coordinates coord coords location geolocation geometry "
        "wkt point koordinate koordinaten standort geografische geographische coordonnees "
        "coordenadas posicion ubicacion wspolrzedne pozycja lokalizacja geograficzna"
    ),
    "degrees": DEGREES,
    "load": _set(
        "demand demands load quantity qty weight volume pallets units menge gewicht bedarf anzahl "
        "ladung volumen paletten quantite qte poids demande charge palettes cantidad peso demanda "
        "carga ilosc waga masa popyt zapotrzebowanie ladunek objetosc palety"
    ),
    "whole": _set("total gross net gesamt brutto netto number no"),
    "load unit": frozenset(LOAD_UNITS),
    "time": _set(
        "time times hour hours date datetime zeit zeiten uhrzeit uhr heure heures temps horaire "
        "horaires hora horas tiempo horario czas czasu czasowe czasowego godzina godziny godz"
    ),
    "time unit": frozenset(TIME_UNITS),
    "window": _set(
        "window windows tw slot timeframe fenster zeitraum creneau fenetre plage "
        "ventana franja horaria okno okna okienko przedzial"
    ),
    "span": _set("range interval frame period"),
    "opens": frozenset().union(*(opens for opens, _ in WINDOW_ENDS)),
    "closes": frozenset().union(*(closes for _, closes in WINDOW_ENDS)),
    "earliest": _set(
        "earliest ready fruhestens fruheste fruhester fruehestens frueheste tot najwczesniej"
    ),
    "latest": _set(
        "latest due deadline cutoff spatestens spateste spatester spaetestens spaeteste frist tard "
        "limite najpozniej"
    ),
    "most": _set("au plus"),
    "lower": _set("min minimum lower"),
    "upper": _set("max maximum upper"),
    "service": _set(
        "service svc dwell unload unloading handling stop site onsite stand halte entlade ablade "
        "bedien aufenthalts dechargement arret servicio descarga parada obsluga obslugi "
        "rozladunek rozladunku postoju"
    ),
    "unloading": _set("entladung entladen dechargement descarga servicio obsluga rozladunek"),
    "serving": _set("service svc dwell unload unloading loading handling onsite"),
    "delivery": _set("delivery deliver drop dropoff visit liefer livraison entrega dostawy"),
    "open": _set("open opens opening geoffnet offnungs oeffnungs ouverture apertura otwarcia"),
    "duration": _set("duration dauer duree duracion trwania"),
}


class Phrase(NamedTuple):
    """A title of this field has a word for each needed role, and else only allowed ones."""

    field: str
    needed: tuple[str, ...]
    allowed: tuple[str, ...] = ()


_WHEN = ("stop", "visit", "service", "time", "time unit", "window", "span")
_WHERE = ("stop", "visit", "position", "degrees")
_WHOSE = ("stop", "delivery", "order", "time", "time unit", "duration")
# A title may fit several. Its cells then decide, in this order.
PHRASES = (
    Phrase("window", ("window",), (*_WHEN, "opens", "closes")),
    Phrase("window", ("time",), (*_WHEN, "opens")),
    Phrase("window", ("opens", "closes"), _WHEN),
    Phrase("ready", ("earliest",), (*_WHEN, "opens", "most")),
    Phrase("ready", ("opens",), _WHEN),
    Phrase("ready", ("window", "lower"), _WHEN),
    Phrase("due", ("latest",), (*_WHEN, "opens", "closes", "most")),
    Phrase("due", ("closes",), _WHEN),
    Phrase("due", ("open", "closes"), _WHEN),
    Phrase("due", ("window", "upper"), _WHEN),
    Phrase("service", ("service", "time"), ("stop", "time unit")),
    Phrase("service", ("service", "time unit"), ("stop",)),
    Phrase("service", ("serving", "time"), _WHOSE),
    Phrase("service", ("serving", "time unit"), _WHOSE),
    Phrase("service", ("duration",), ("stop", "visit", "service", "time", "time unit")),
    Phrase("service", ("unloading",), ("time", "time unit", "duration")),
    Phrase("lat", ("lat",), _WHERE),
    Phrase("lon", ("lon",), _WHERE),
    Phrase("x", ("x",), _WHERE),
    Phrase("y", ("y",), _WHERE),
    Phrase("position", ("position",), (*_WHERE, "lat", "lon", "x", "y", "xy")),
    Phrase("position", ("lat", "lon"), _WHERE),
    Phrase("position", ("x", "y"), _WHERE),
    Phrase("position", ("xy",), _WHERE),
    Phrase("demand", ("load",), ("stop", "visit", "order", "whole", "load unit")),
    Phrase("id", ("key",), ("stop", "visit", "order")),
    Phrase("id", ("stop",)),
)
# Shorter words would be found inside words that they have nothing to do with.
SHORT_PARTS = _set("tw id to nr no ab")

NAMED_HOURS = _by_word(
    {
        12: "noon midday mittag midi mediodia poludnie",
        0: "midnight mitternacht minuit medianoche polnoc",
    }
)
OCLOCK = ("uhr", "o'clock", "o\u2019clock", "h", "hr", "hrs", "hs", "heures", "horas", "godz")
RANGE_STARTS = _set("from between von ab zwischen de desde entre od after nach apres despues po")
RANGE_ENDS = _set("to until till before by bis vor a à hasta avant antes do przed")
RANGE_JOINS = _set("and und et y")
RANGE_ALTERNATIVES = _set("or oder ou o i lub oraz")
ANY_TIME = _set(
    "any anytime allday none na 247 24h ganztags ganztagig jederzeit egal toutelajournee "
    "todoeldia calydzien"
)
PARTS_OF_DAY = _set(
    "am pm morning mornings afternoon afternoons evening night vormittag vormittags nachmittag "
    "nachmittags morgens abends matin midi soir manana tarde rano poludniu wieczorem"
)

DEPOTS = _set(
    "depot warehouse lager zentrallager hauptlager betriebshof entrepot almacen deposito magazyn "
    "baza"
)
PICKUPS = _set(
    "pickup pickups collection collections abholung abholmenge enlevement collecte recogida odbior"
)
# The marks of a row's direction. Letters count only under a title with one of KINDS.
PICKUP_MARKS = PICKUPS | _set("collect pick return ruckholung ramassage retiro")
DELIVERY_MARKS = _set(
    "delivery deliveries deliver drop dropoff lieferung zustellung anlieferung livraison entrega "
    "dostawa"
)
PICKUP_LETTERS, DELIVERY_LETTERS = _set("p pu pk c col coll"), _set("d del do dl")
KINDS = _set("type kind action direction activity operation task job pd dp typ art tipo rodzaj")
YES = _set("yes y x true 1 ja j oui si tak wahr vrai") | {"\u2713", "\u2714"}
NO = _set("no n false 0 none nein non nie falsch faux")
# From the lowest rank to the highest. An empty cell has the second.
PRIORITY_RANKS = _by_word(
    {
        0: "low niedrig gering basse faible baja niski",
        1: "normal medium standard mittel moyenne normale media sredni normalny",
        2: "high hoch haute elevee alta wysoki",
        3: "urgent critical dringend kritisch urgente critique critica pilny krytyczny",
    }
)
# Titles of columns that describe a stop, and set no rule whatever their cells happen to be.
DESCRIPTIONS = _set(
    "note notes comment comments description remarks instructions contact name address street "
    "city town county postcode zip bemerkung adresse strasse ort stadt plz remarque ville notas "
    "direccion ciudad uwagi adres miasto"
)
VEHICLES = _set(
    "vehicle van truck lorry car bike fleet fahrzeug wagen lkw vehicule camion vehiculo pojazd "
    "pojazdu"
)
DRIVERS = _set(
    "driver drivers courier rider technician fahrer chauffeur conducteur conductor kierowca"
)
# Words that turn a column of vehicles or drivers into its opposite, or into no rule at all.
EXCLUSIONS = _set(
    "not never except exclude excluded exclusion exclusions forbidden banned barred blocked avoid "
    "disallowed prohibited incompatible blacklist nicht gesperrt gesperrte gesperrter gesperrtes "
    "verboten ausgeschlossen interdit exclu prohibido excluido wykluczony"
)
NOT_BINDING = _set(
    "preferred preference prefer favourite favorite suggested last previous former yesterday sales "
    "rep manager created entered booked wunsch letzter"
)
CANCELLED = _set("cancelled canceled void deleted storniert annule cancelado anulowane")
DEPOT_SHEETS = DEPOTS | _set("depots warehouses yards hubs bases entrepots almacenes magazyny")
RETURNS = _set("returns empties backhaul leergut retoure retouren retours devoluciones zwroty")
PRIORITIES = _set("prio prioritat prioritaet priorite prioridad priorytet")
# Whole titles that stand for needs, in a table without that one.
NEEDS = _set(
    "need skill skills requires requirements requiredskill requiredskills skillsrequired "
    "requiredequipment anforderungen benotigt besoins competences requisitos habilidades wymagania"
)
TOTALS = _set(
    "total totals subtotal sum summe gesamt gesamtsumme zwischensumme insgesamt somme totaux suma "
    "razem ogolem lacznie"
)
# What a spreadsheet leaves in a cell that it could not work out.
FAILED_CELL = re.compile(r"^#(N/?[AV]|[A-Z/0]+[!?])$|\bformula\b")
FOOTERS = _set(
    "printed generated exported created updated prepared page source note notes end report "
    "confidential copyright gedruckt erstellt stand seite quelle hinweis imprime genere impreso "
    "generado pagina fuente wydrukowano wygenerowano strona zrodlo"
)
