"""What a word can do in a title that is made of several, in the languages of `vocabulary`."""

from . import vocabulary as known
from .titles import Title


def _roles(**words: str) -> dict[str, frozenset[str]]:
    return {role: known.word_set(own) for role, own in words.items()}


# For each language, the words that open a window and those that close it.
WINDOW_ENDS = (
    (
        "from start starts starting begin begins beginning open opens opening after early",
        "to until till end ends ending finish close closes closing before by late",
    ),
    (
        "von ab start beginn anfang offnet offnung offnungs oeffnungs geoffnet",
        "bis ende schluss schliesst",
    ),
    ("debut de partir ouverture", "a fin jusqu jusqua avant fermeture"),
    ("desde de partir inicio apertura", "a fin hasta final cierre"),
    (
        "od start poczatek otwarcie otwarcia rozpoczecia",
        "do koniec zamkniecie zamkniecia zakonczenia",
    ),
)
_OPENS, _CLOSES = (" ".join(words) for words in zip(*WINDOW_ENDS, strict=True))
_SHARED = _roles(
    filler="of the at in on per for der des de du d l la le sur en del el w na",
    x="x",
    y="y",
    lat="lat latitude breitengrad breite latitud szerokosc",
    lon="lon lng long longitude langengrad laengengrad lange laenge longitud dlugosc",
    position="gps geo position pos coordinate coordinates coord coords location geolocation "
    "geometry wkt point koordinate koordinaten standort geografische geographische coordonnees "
    "coordenadas posicion ubicacion wspolrzedne pozycja lokalizacja geograficzna",
    time="time times hour hours date datetime zeit zeiten uhrzeit uhr heure heures temps horaire "
    "horaires hora horas tiempo horario czas czasu czasowe czasowego godzina godziny godz",
    window="window windows tw slot timeframe fenster zeitraum creneau fenetre plage ventana "
    "franja horaria okno okna okienko przedzial",
    span="range interval frame period",
    earliest="earliest ready fruhestens fruheste fruhester fruehestens frueheste tot najwczesniej",
    latest="latest due deadline cutoff spatestens spateste spatester spaetestens spaeteste frist "
    "tard limite najpozniej",
    vehicle="vehicle veh van truck lorry car bike fleet fahrzeug wagen lkw vehicule camion "
    "vehiculo pojazd pojazdu",
    driver="driver drivers courier rider technician engineer fahrer chauffeur conducteur "
    "conductor kierowca",
    skills="need needs skill skills requires required requirements features feature equipment "
    "capabilities qualifications anforderungen benotigt besoins competences requisitos "
    "habilidades wymagania",
    name="name names firstname lastname surname label title nom prenom nombre apellido apellidos "
    "nazwa imie nazwisko bezeichnung vorname nachname",
    contact="phone mobile cell tel telephone telefon handy mobil portable telefono movil telefonu "
    "fax email mail e courriel correo contact kontakt ansprechpartner contacto",
    remark="note notes comment comments description remark remarks instruction instructions memo "
    "message details info bemerkung bemerkungen notiz notizen hinweis hinweise kommentar "
    "beschreibung remarque remarques commentaire commentaires consignes nota notas comentario "
    "comentarios observaciones observations descripcion uwagi komentarz opis",
    address="address addr street house building flat unit line postcode postal post zip city town "
    "suburb county state province country adresse anschrift strasse str haus plz postleitzahl ort "
    "stadt land rue ville cp commune pays direccion domicilio calle ciudad localidad poblacion "
    "provincia pais adres ulica domu kod pocztowy miasto miejscowosc kraj voie straat huis "
    "toevoeging plaats woonplaats zusatz suffix village locality municipality dorf gemeinde "
    "ortschaft pueblo dorp",
    currency="currency wahrung devise moneda divisa waluta",
    available="available availability active status enabled use used aktiv verfugbar "
    "einsatzbereit disponible actif activo dostepny aktywny",
) | {
    "degrees": known.DEGREES,
    "load_unit": frozenset(known.LOAD_UNITS),
    "time_unit": frozenset(known.TIME_UNITS),
}

STOP_ROLES = _SHARED | _roles(
    stop="stop customer cust client location site point place node store shop kunde kunden stopp "
    "standort filiale lieu arret cliente punto parada klient klienta punkt punktu odbiorca",
    visit="delivery deliver deliveries visit drop dropoff arrival arrive appointment receiving "
    "requested preferred allowed business liefer lieferung anliefer anlieferung zustell "
    "zustellung ankunft ankunfts annahme livraison visite arrivee entrega visita llegada reparto "
    "dostawa dostawy dostaw przyjazd przyjazdu",
    order="order job task shipment auftrag auftrags bestell bestellung commande pedido zamowienie "
    "zamowienia",
    key="id no nr num number name code ref reference nummer bezeichnung nom n numero identifiant "
    "nombre codigo nazwa numer",
    reference="ref reference referenz referencia booking consignment waybill tracking po",
    xy="xy",
    load="demand demands load quantity qty weight volume pallets units menge gewicht bedarf "
    "anzahl ladung volumen paletten quantite qte poids demande charge palettes cantidad peso "
    "demanda carga ilosc waga masa popyt zapotrzebowanie ladunek objetosc palety",
    whole="total gross net gesamt brutto netto number no",
    collect=" ".join(known.PICKUPS) + " collect",
    returns="pick up return returns empties backhaul leergut retoure retouren retours "
    "devoluciones zwroty",
    opens=_OPENS,
    closes=_CLOSES,
    most="au plus",
    lower="min minimum lower",
    upper="max maximum upper",
    service="service svc dwell unload unloading handling stop site onsite stand halte entlade "
    "ablade bedien aufenthalts dechargement arret servicio descarga parada obsluga obslugi "
    "rozladunek rozladunku postoju",
    unloading="entladung entladen dechargement descarga servicio obsluga rozladunek",
    serving="service svc dwell unload unloading loading handling onsite lade belade chargement",
    delivery="delivery deliver drop dropoff visit liefer livraison entrega dostawy",
    open="open opens opening geoffnet offnungs oeffnungs ouverture apertura otwarcia",
    duration="duration dauer duree duracion trwania",
    ride="ride riding transit board onboard aboard fahr fahrt mitfahr beforderungs befoerderungs "
    "trajet bord viaje trayecto bordo przejazd przejazdu podrozy",
    limit="max maximum limit longest maximal maximale maximo maxima maks maksymalny",
    date="date day days weekday datum tag wochentag termin jour fecha dia data dzien",
    planned="schedule scheduled planned plan route tour touren ship shipping dispatch job task "
    "service",
    status="status state statut etat estado stan fulfillment fulfilment",
    kind="type kind role action direction activity operation task job pd dp typ art tipo rodzaj",
    depot=" ".join(known.DEPOTS),
    priority="priority prio prioritat prioritaet priorite prioridad priorytet",
    # Words that turn a column of vehicles or drivers into its opposite, or into no rule at all.
    excluded="not never except exclude excluded exclusion exclusions forbidden banned barred "
    "blocked avoid disallowed prohibited incompatible blacklist nicht gesperrt gesperrte "
    "gesperrter gesperrtes verboten ausgeschlossen interdit exclu prohibido excluido wykluczony",
    wished="preferred preference prefer favourite favorite suggested last previous former "
    "yesterday wunsch letzter",
    assigned="assigned vehicles",
    party="company firm account recipient consignee receiver buyer patient person first last full "
    "ship shipping shipto billing bill invoice sales rep manager firma empfanger rechnungs "
    "societe destinataire raison sociale empresa destinatario odbiorcy",
    product="product item article sku lineitem line artikel produkt produit producto articulo "
    "towar",
    money="total subtotal price value amount tax vat cod summe betrag preis wert mwst montant "
    "prix valeur ttc ht tva importe precio valor iva kwota cena wartosc suma eur usd gbp chf pln",
    ordering="order ordered created creation placed booked booking entered updated modified paid "
    "invoice invoiced purchase bestell bestellt auftrags erstellt angelegt rechnungs commande "
    "facture facturation pedido factura creacion zamowienia utworzenia faktury",
)

FLEET_ROLES = _SHARED | _roles(
    filler=" ".join(_SHARED["filler"] | known.MONEY) + " is a allowed pro par por za",
    vehicles="vehicles vans trucks lorries cars bikes fahrzeuge vehicules vehiculos",
    count="count number num no nr qty quantity n total size anzahl nombre",
    driver=" ".join(_SHARED["driver"]) + " employee operator",
    plate="reg registration plate plates licence license rego vrm vrn vin callsign kennzeichen "
    "immatriculation matricula placa rejestracja rejestracyjny",
    kind="type kind class category model make typ tipo",
    key="id no nr num number code ref reference key unit nummer numero codigo numer",
    upper="max maximum upper limit maks maximal maximale maxima",
    capacity="capacity capacities cap payload carrying kapazitat nutzlast zuladung capacite "
    "capacidad ladownosc pojemnosc",
    load="load loading cargo freight space spaces places ladung charge carga "
    + " ".join(known.QUANTITIES.keys() - known.LOAD_UNITS.keys()),
    total="total gesamt",
    shift="shift work working workday duty operating available availability schicht arbeits "
    "dienst travail trabajo turno jornada pracy zmiany",
    clock=" ".join(known.CLOCK_FORMATS),
    opens=_OPENS + " depart departure leave leaves abfahrt",
    closes=_CLOSES + " return back ruckkehr",
    duration="duration dauer duree duracion trwania length",
    route="route tour day daily",
    driving="driving drive travel lenk fahr conduite conduccion jazdy jazda jezdzie driven",
    distance="distance dist range mileage strecke reichweite distancia dystans",
    km=" ".join(known.KILOMETRES),
    stops="stops drops visits orders jobs tasks deliveries customers calls stopps",
    trips="trips runs rounds tours",
    pause="break breaks lunch rest meal pause pausen mittags dejeuner descanso przerwa",
    after="after every nach apres tras despues cada po",
    without="without before until between ohne vor bis sans avant sin antes bez przed",
    nonstop="continuous consecutive uninterrupted nonstop ununterbrochen ununterbrochene continu "
    "continue continuo continua ciagla ciaglej ciagly",
    work="work working worked duty arbeit arbeits travail trabajo praca pracy",
    reload="reload reloading refill refilling restock tip tipping dump disposal unload unloading "
    "nachladen nachlade entladen entlade kippen rechargement dechargement vidage recarga descarga "
    "vertido doladunek doladunku rozladunek rozladunku",
    at="at bei",
    between="between zwischen entre",
    cost="cost costs price rate fee kosten cout coste costo koszt",
    fixed="fixed fix startup start up setup base hire rental use usage day daily",
    wage="wage wages pay labour labor lohn salaire salario stawka",
    hourly="hourly",
    variable="variable running unit",
    speed="speed velocity geschwindigkeit tempo vitesse velocidad predkosc",
    speed_unit=" ".join(known.SPEED_UNITS),
    average="average avg mean durchschnitts moyenne media srednia",
    available=" ".join(_SHARED["available"]) + " service working",
    today="today heute",
    out="unavailable inactive disabled out off workshop repair maintenance vor broken down sold "
    "holiday vacation leave sick ill absent urlaub krank defekt werkstatt abwesend",
    road="road service",
    returns="return returns roundtrip round",
    to="to must trip",
    start="start starts starting origin from source departure",
    end="end ends ending finish destination return ziel",
    depot=" ".join(known.DEPOTS) + " home base based yard hub garage branch",
    place="location loc place point site node ort standort",
    places="locations places points sites depots hubs stelle lieu lugar punto miejsce punkt",
    skills=" ".join(_SHARED["skills"]) + " tags",
    looks="colour color farbe couleur kolor brand marke marque marca marka modell modele modelo",
    fuel="fuel tank carburant combustible paliwowa",
    card="card karte carte tarjeta karta",
)


def order_in(title: Title, is_global: bool) -> tuple[bool, bool]:
    """Whether a position's title puts the latitude or x second, and whether it names it at all."""
    squashed = known.spelling(title.full)
    first, second = (
        min((squashed.find(word) for word in STOP_ROLES[role] if word in squashed), default=-1)
        for role in (("lat", "lon") if is_global else ("x", "y"))
    )
    return 0 <= second < first, first >= 0
